import { Body, Controller, HttpStatus, Param, Post, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Response } from 'express';
import { type Actor, Allow, CurrentActor, IdPipe } from '../web/index.js';
import { MappingInput } from './mapping.dto.js';
import { mappingPanelPath, MappingService } from './mapping.service.js';

@Controller('submissions/:id/mappings')
@Allow('signed-in')
@ApiExcludeController()
export class MappingPageController {
  constructor(private readonly mapping: MappingService) {}

  @Post()
  async start(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: MappingInput,
    @Res() response: Response,
  ): Promise<void> {
    const run = await this.mapping.request(actor, id, body);
    response.redirect(
      HttpStatus.SEE_OTHER,
      run.state === 'succeeded' ? mappingPanelPath(id, run.model.trait) : `/jobs/${run.jobId}`,
    );
  }
}
