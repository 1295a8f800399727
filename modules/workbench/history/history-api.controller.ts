import { Body, Controller, HttpCode, Param, Post, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import type { FixPreview } from '../../fixes/index.js';
import { FixesInput } from '../../submissions/index.js';
import { type Actor, Allow, CurrentActor, IdPipe } from '../../web/index.js';
import { abandonmentOf } from './abandonment.js';
import { FixPreviewService } from './fix-preview.service.js';

@Controller('api/v1/submissions/:id')
@Allow('signed-in')
@ApiTags('Issues and fixes')
export class HistoryApiController {
  constructor(private readonly previews: FixPreviewService) {}

  @Post('fixes/preview')
  @HttpCode(200)
  @ApiOperation({ summary: 'What fixes would change, without changing anything' })
  preview(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number, @Body() body: FixesInput, @Res({ passthrough: true }) response: Response): Promise<FixPreview> {
    return this.previews.preview(actor, id, body, abandonmentOf(response));
  }
}
