import { Body, Controller, HttpStatus, Param, Post, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Response } from 'express';
import { type Actor, Allow, CurrentActor, IdPipe, submitForm } from '../web/index.js';
import { MappingPanel } from './mapping-panel.service.js';
import { MappingInput } from './mapping.dto.js';
import { mappingPanelPath, MappingService } from './mapping.service.js';

@Controller('submissions/:id/mappings')
@Allow('signed-in')
@ApiExcludeController()
export class MappingPageController {
  constructor(
    private readonly mapping: MappingService,
    private readonly panel: MappingPanel,
  ) {}

  @Post()
  start(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: MappingInput,
    @Res() response: Response,
  ): Promise<void> {
    const action = async (): Promise<void> => {
      const run = await this.mapping.request(actor, id, body);
      response.redirect(
        HttpStatus.SEE_OTHER,
        run.state === 'succeeded' ? mappingPanelPath(id, run.model.trait) : `/jobs/${run.jobId}`,
      );
    };
    return submitForm(response, action, 'preview/page', () => this.panel.pageAsTyped(actor, id, body));
  }
}
