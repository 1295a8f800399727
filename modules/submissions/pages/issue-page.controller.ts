import { Body, Controller, Get, type OnModuleInit, Param, Post, Query, Render, Res } from '@nestjs/common';
import type { Response } from 'express';
import { type Edit, FixLog } from '../../fixes/index.js';
import { type Actor, Allow, CurrentActor, IdPipe, RouteWord } from '../../web/index.js';
import { EditService } from '../edit.service.js';
import { RevisionInput } from '../form-values.js';
import { StagingStore } from '../staging.store.js';
import type { Submission } from '../submission.entity.js';
import { TransitionService } from '../transition.service.js';
import { completedFix } from './correction.js';
import { answerForm, type SubmissionForm } from './form-answer.js';
import { IssueViewService } from './issue-view.service.js';
import { CorrectionInput, CursorQuery, IssueFormInput, SuggestionInput } from './page.dto.js';
import { SubmissionFrame } from './submission-frame.service.js';

type Posted = Pick<IssueFormInput, 'revision' | 'rule' | 'after' | 'card'>;

const DIRECTIONS = ['undo', 'redo'] as const;

const MOVED = {
  submit: 'Submitted. It is now in the curators’ queue.',
  withdraw: 'Withdrawn. It is a draft again.',
};

/** A submission's first page, with its issues and all that can be done from there. */
@Controller('submissions/:id')
@Allow('signed-in')
export class IssuePageController implements OnModuleInit {
  constructor(
    private readonly views: IssueViewService,
    private readonly edits: EditService,
    private readonly transitions: TransitionService,
    private readonly staged: StagingStore,
    private readonly frame: SubmissionFrame,
  ) {}

  onModuleInit(): void {
    this.frame.addTab({
      key: 'issues',
      label: 'Issues',
      order: 10,
      path: '',
      count: (_actor, { unread, errors, warnings }) => (unread ? 0 : errors || warnings),
    });
  }

  @Get()
  @Render('submissions/issues')
  all(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<object> {
    return this.views.allIssues(actor, id);
  }

  @Get('issues/:rule')
  @Render('submissions/issue')
  one(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('rule') rule: string,
    @Query() { after }: CursorQuery,
  ): Promise<object> {
    return this.views.oneIssue(actor, id, rule, after);
  }

  @Post('fixes')
  fix(
    @CurrentActor() author: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: SuggestionInput,
    @Res() response: Response,
  ): Promise<void> {
    return answerForm(
      response,
      this.editing(author, id, body, () => ({ action: 'fix', author, fixes: body.fixes })),
    );
  }

  @Post('corrections')
  correct(
    @CurrentActor() author: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: CorrectionInput,
    @Res() response: Response,
  ): Promise<void> {
    const edit = (): Edit => ({ action: 'fix', author, fixes: [completedFix(body.fix, body.text)] });
    return answerForm(response, this.editing(author, id, body, edit));
  }

  @Post([...DIRECTIONS])
  travel(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @RouteWord(DIRECTIONS) action: (typeof DIRECTIONS)[number],
    @Body() body: IssueFormInput,
    @Res() response: Response,
  ): Promise<void> {
    return answerForm(
      response,
      this.editing(actor, id, body, () => ({ action })),
    );
  }

  @Post('recheck')
  recheck(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: RevisionInput,
    @Res() response: Response,
  ): Promise<void> {
    return answerForm(response, {
      ...this.pageOf(actor, id, body),
      change: () => this.edits.recheck(actor, id, body.revision),
    });
  }

  @Post(Object.keys(MOVED))
  move(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @RouteWord(Object.keys(MOVED)) move: keyof typeof MOVED,
    @Body() body: RevisionInput,
    @Res() response: Response,
  ): Promise<void> {
    return answerForm(response, {
      ...this.pageOf(actor, id, body),
      change: () => this.transitions[move](actor, id, body.revision),
      message: () => MOVED[move],
    });
  }

  /** The page that a form was on. `posted` lets it give back what was typed, and tell that the form was stale. */
  private pageOf(actor: Actor, id: number, posted: Posted): Pick<SubmissionForm, 'next' | 'view' | 'model'> {
    const { rule, after, card } = posted;
    if (rule === undefined) {
      return {
        next: `/submissions/${id}${card ? `#${card}` : ''}`,
        view: 'submissions/issues',
        model: async () => ({ ...(await this.views.allIssues(actor, id)), posted }),
      };
    }
    return {
      next: `/submissions/${id}/issues/${rule}${after ? `?after=${after}` : ''}`,
      view: 'submissions/issue',
      model: async () => ({ ...(await this.views.oneIssue(actor, id, rule, after)), posted }),
    };
  }

  private editing(actor: Actor, id: number, posted: Posted, edit: () => Edit): SubmissionForm {
    const page = this.pageOf(actor, id, posted);
    return {
      ...page,
      change: () => this.edits.edit(actor, id, posted.revision, edit(), page.next),
      message: (submission) => this.describeStep(submission, edit()),
    };
  }

  private async describeStep(submission: Submission, { action }: Edit): Promise<string> {
    const [verb, which] =
      action === 'undo' ? (['Undone', 'nextToRedo'] as const) : (['Done', 'nextToUndo'] as const);
    const step = await this.staged.read(submission, (staging) => new FixLog(staging)[which]());
    return step ? `${verb}: ${step.description}.` : `${verb}.`;
  }
}
