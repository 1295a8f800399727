import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { ReadingPreview } from '../../formats/index.js';
import { type Actor, Allow, CurrentActor, IdPipe } from '../../web/index.js';
import type { Reading } from './reading.js';
import { ReadingService } from './reading.service.js';
import { PreviewQuery } from './tools.dto.js';

@Controller('api/v1/submissions/:id/reading')
@Allow('signed-in')
@ApiTags('Files')
export class ReadingApiController {
  constructor(private readonly readings: ReadingService) {}

  @Get()
  @ApiOperation({ summary: 'Every file and worksheet that was found, and how it was read' })
  reading(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<Reading> {
    return this.readings.reading(actor, id);
  }

  @Get('preview')
  @ApiOperation({
    summary: 'The first rows of a file, as they would be read with other options',
    description: 'It changes nothing. To apply the options, post them as a `read-as` fix.',
  })
  preview(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() query: PreviewQuery,
  ): Promise<ReadingPreview> {
    return this.readings.preview(actor, id, query);
  }
}
