import {
  Body,
  Controller,
  Get,
  type OnModuleInit,
  Param,
  Post,
  Query,
  Render,
  Req,
  Res,
} from '@nestjs/common';
import type { Request, Response } from 'express';
import { describeOutcomes, type Step } from '../../fixes/index.js';
import {
  answerForm,
  EditService,
  PageQuery,
  RevisionInput,
  SubmissionAccess,
  type SubmissionForm,
  SubmissionFrame,
  SubmissionService,
} from '../../submissions/index.js';
import { type Actor, Allow, CurrentActor, IdPipe, RouteWord } from '../../web/index.js';
import { ExchangeService } from './exchange.service.js';
import { HistoryService } from './history.service.js';

function stepView(step: Step): object {
  return { ...step, at: Date.parse(step.at), fared: step.outcomes && describeOutcomes(step.outcomes) };
}

const TRAVELLED = { undo: 'The step is undone.', redo: 'The step is redone.' };

@Controller('submissions/:id/history')
@Allow('signed-in')
export class HistoryPageController implements OnModuleInit {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly access: SubmissionAccess,
    private readonly history: HistoryService,
    private readonly edits: EditService,
    private readonly exchange: ExchangeService,
    private readonly frame: SubmissionFrame,
  ) {}

  onModuleInit(): void {
    this.frame.addTab({
      key: 'history',
      label: 'History',
      order: 25,
      path: '/history',
      shown: (actor, submission) => this.access.takesPart(actor, submission),
    });
  }

  @Get()
  @Render('workbench/history')
  steps(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() { page }: PageQuery,
  ): Promise<object> {
    return this.model(actor, id, page);
  }

  @Get(':step')
  @Render('workbench/history-step')
  async step(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('step', IdPipe) stepId: number,
    @Query() { page }: PageQuery,
  ): Promise<object> {
    const submission = await this.submissions.joinedBy(actor, id);
    const { step, ...rest } = await this.history.step(submission, stepId, page);
    return { ...(await this.frame.model(actor, submission, 'history')), ...rest, step: stepView(step) };
  }

  @Post(Object.keys(TRAVELLED))
  travel(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @RouteWord(Object.keys(TRAVELLED)) action: keyof typeof TRAVELLED,
    @Body() body: RevisionInput,
    @Res() response: Response,
  ): Promise<void> {
    const page = this.pageOf(actor, id, body);
    return answerForm(response, {
      ...page,
      change: () => this.edits.edit(actor, id, body.revision, { action }, page.next),
      message: () => TRAVELLED[action],
    });
  }

  @Post('fix-log')
  applyLog(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    return answerForm(response, {
      ...this.pageOf(actor, id),
      change: () => this.exchange.applyLog(actor, id, request),
      message: async (submission) => {
        const outcomes = (await this.history.page(submission)).steps[0]?.outcomes;
        return `The fix log is replayed${outcomes ? `: ${describeOutcomes(outcomes)}` : ''}.`;
      },
    });
  }

  private pageOf(actor: Actor, id: number, posted?: RevisionInput): Omit<SubmissionForm, 'change'> {
    return {
      next: `/submissions/${id}/history`,
      view: 'workbench/history',
      model: async () => ({ ...(await this.model(actor, id)), posted }),
    };
  }

  private async model(actor: Actor, id: number, page?: number): Promise<object> {
    const submission = await this.submissions.joinedBy(actor, id);
    const history = submission.stagingFile === null ? undefined : await this.history.page(submission, page);
    return {
      ...(await this.frame.model(actor, submission, 'history')),
      ...history,
      steps: history?.steps.map(stepView),
    };
  }
}
