import { Body, Controller, Get, type OnModuleInit, Param, Post, Render, Res } from '@nestjs/common';
import type { Response } from 'express';
import { FixLog } from '../fixes/index.js';
import { ReportService, StagingStore, SubmissionFrame, SubmissionService } from '../submissions/index.js';
import {
  type Actor,
  Allow,
  curates,
  CURATING_ROLES,
  CurrentActor,
  flash,
  IdPipe,
  submitForm,
} from '../web/index.js';
import { ApprovalInput, ReasonInput } from './decision.dto.js';
import { DecisionService } from './decision.service.js';

const DECISION = 'review/decision';
const STEPS_SHOWN = 20;

@Controller()
@Allow(CURATING_ROLES)
export class ReviewController implements OnModuleInit {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly reports: ReportService,
    private readonly staged: StagingStore,
    private readonly frame: SubmissionFrame,
    private readonly decisions: DecisionService,
  ) {}

  onModuleInit(): void {
    this.frame.addTab({
      key: 'review',
      label: 'Review',
      order: 5,
      path: 'review',
      shown: (actor, { round }) => curates(actor) && round > 0,
    });
  }

  @Get('submissions/:id/review')
  @Render(DECISION)
  async page(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<object> {
    const submission = await this.submissions.visibleTo(actor, id);
    const frame = await this.frame.model(actor, submission, 'review');
    if (submission.state !== 'in-review') return frame;
    const { issues } = await this.reports.reportOn(submission);
    return {
      ...frame,
      plan: await this.decisions.plan(submission),
      warnings: issues.filter(({ severity }) => severity === 'warning'),
      steps: await this.staged.read(submission, (staging) =>
        new FixLog(staging).page(STEPS_SHOWN).filter(({ state }) => state === 'applied'),
      ),
      mayApprove: this.decisions.mayApprove(actor, submission),
    };
  }

  @Post('submissions/:id/approve')
  approve(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() form: ApprovalInput,
    @Res() response: Response,
  ): Promise<void> {
    const action = async (): Promise<void> => {
      response.redirect(303, `/jobs/${String((await this.decisions.approve(actor, id, form)).jobId)}`);
    };
    return submitForm(response, action, DECISION, () => this.page(actor, id));
  }

  @Post('submissions/:id/request-changes')
  requestChanges(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() form: ReasonInput,
    @Res() response: Response,
  ): Promise<void> {
    return this.decline(actor, id, 'request-changes', form, response);
  }

  @Post('submissions/:id/reject')
  reject(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() form: ReasonInput,
    @Res() response: Response,
  ): Promise<void> {
    return this.decline(actor, id, 'reject', form, response);
  }

  private decline(
    actor: Actor,
    id: number,
    decision: 'request-changes' | 'reject',
    form: ReasonInput,
    response: Response,
  ): Promise<void> {
    const action = async (): Promise<void> => {
      await this.decisions.decline(actor, id, decision, form);
      flash(
        response,
        decision === 'reject' ? 'The submission is rejected.' : 'The submission is back with its submitter.',
      );
      response.redirect(303, '/review');
    };
    return submitForm(response, action, DECISION, async () => ({ ...(await this.page(actor, id)), form }));
  }
}
