import { Controller, Get, Param, Post, Query, Render, Res } from '@nestjs/common';
import type { Response } from 'express';
import {
  type Actor,
  Allow,
  CURATING_ROLES,
  CurrentActor,
  flash,
  IdPipe,
  submitForm,
} from '../../web/index.js';
import { AssignmentService } from './assignment.service.js';
import { QueueView } from './queue-view.service.js';
import { QueueQuery } from './queue.dto.js';

const QUEUE = 'review/queue';

@Controller()
@Allow(CURATING_ROLES)
export class QueuePageController {
  constructor(
    private readonly view: QueueView,
    private readonly assignments: AssignmentService,
  ) {}

  @Get('review')
  @Render(QUEUE)
  page(@CurrentActor() actor: Actor, @Query() query: QueueQuery): Promise<object> {
    return this.view.model(actor, query);
  }

  @Post('submissions/:id/claim')
  claim(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Res() response: Response,
  ): Promise<void> {
    const action = async (): Promise<void> => {
      await this.assignments.claim(actor, id);
      flash(response, 'It is yours to review.');
      response.redirect(303, `/submissions/${id}/review`);
    };
    return submitForm(response, action, QUEUE, () => this.view.model(actor, {}));
  }
}
