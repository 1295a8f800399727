import { Body, Controller, Get, type OnModuleInit, Param, Post, Render, Res } from '@nestjs/common';
import type { Response } from 'express';
import {
  answerForm,
  IntakeService,
  SubmissionFrame,
  SubmissionService,
  SUBMITTING_ROLES,
} from '../../submissions/index.js';
import { type Actor, Allow, curates, CURATING_ROLES, CurrentActor, IdPipe } from '../../web/index.js';
import { RetractionRequests } from './retraction-request.service.js';
import { RetractionInput } from './retraction.dto.js';

const VIEW = 'promotion/retract';

@Controller('submissions/:id')
export class RetractionPageController implements OnModuleInit {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly frame: SubmissionFrame,
    private readonly requests: RetractionRequests,
    private readonly intake: IntakeService,
  ) {}

  onModuleInit(): void {
    this.frame.addTab({
      key: 'retract',
      label: 'Retraction',
      order: 99,
      path: 'retract',
      shown: (actor, { state }) => curates(actor) && state === 'promoted',
    });
  }

  @Get('retract')
  @Allow(CURATING_ROLES)
  @Render(VIEW)
  async page(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<object> {
    const submission = await this.submissions.visibleTo(actor, id);
    const open = submission.state === 'promoted' && submission.jobId === null;
    return {
      ...(await this.frame.model(actor, submission, 'retract')),
      plan: open && (await this.requests.plan(actor, id)),
    };
  }

  @Post('retract')
  @Allow(CURATING_ROLES)
  retract(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() form: RetractionInput,
    @Res() response: Response,
  ): Promise<void> {
    return answerForm(response, {
      change: () => this.requests.start(actor, id, form),
      next: `/submissions/${id}`,
      view: VIEW,
      model: async () => ({ ...(await this.page(actor, id)), form }),
    });
  }

  @Post('start-again')
  @Allow(SUBMITTING_ROLES)
  async startAgain(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Res() response: Response,
  ): Promise<void> {
    response.redirect(303, `/jobs/${String((await this.intake.startAgain(actor, id)).jobId)}`);
  }
}
