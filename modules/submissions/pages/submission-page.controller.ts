import { Controller, Get, type OnModuleInit, Post, Query, Render, Req, Res } from '@nestjs/common';
import type { Request, Response } from 'express';
import { UserService } from '../../accounts/index.js';
import { MultipartService } from '../../uploads/index.js';
import {
  type Actor,
  Allow,
  CurrentActor,
  Navigation,
  pager,
  sendDownload,
  validated,
} from '../../web/index.js';
import { PageQuery } from '../api/submission.dto.js';
import { DetailsInput } from '../details.js';
import { IntakeService } from '../intake.service.js';
import { meets, SubmissionAccess, submits, SUBMITTING_ROLES } from '../submission-access.service.js';
import type { Submission } from '../submission.entity.js';
import { SubmissionService } from '../submission.service.js';
import { DetailsFormService } from './details-form.service.js';
import { answerForm } from './form-answer.js';
import { KIND_WORDS } from './kind-words.js';
import { noticeOf } from './notice.js';
import { statusOf } from './progress.js';
import { TEMPLATE_FILES, templateZip } from './template.js';

const PAGE_SIZE = 25;

/** A person's own submissions and those shared with them, and the way to a new one. */
@Controller('submissions')
@Allow(SUBMITTING_ROLES)
export class SubmissionPageController implements OnModuleInit {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly access: SubmissionAccess,
    private readonly users: UserService,
    private readonly intake: IntakeService,
    private readonly details: DetailsFormService,
    private readonly multipart: MultipartService,
    private readonly navigation: Navigation,
  ) {}

  onModuleInit(): void {
    this.navigation.add({ label: 'Submissions', href: '/submissions', order: 10 });
  }

  @Get()
  @Allow('signed-in')
  @Render('submissions/list')
  async list(@CurrentActor() actor: Actor, @Query() { page = 1 }: PageQuery): Promise<object> {
    const [, total] = await this.submissions.listFor(actor, 0, 1);
    const paging = pager({ page, size: PAGE_SIZE, total }, (to) => `/submissions?page=${to}`);
    const [submissions] = await this.submissions.listFor(actor, paging.offset, PAGE_SIZE);
    return {
      title: submits(actor) ? 'My submissions' : 'Open to you',
      maySubmit: submits(actor),
      pager: paging,
      rows: await Promise.all(submissions.map((submission) => this.rowOf(actor, submission))),
    };
  }

  @Get('new')
  @Render('submissions/new')
  form(): Promise<object> {
    return this.formWith({});
  }

  @Get('template.zip')
  template(@Res() response: Response): Promise<void> {
    return sendDownload(
      response,
      { fileName: 'greenroom-template.zip', contentType: 'application/zip' },
      templateZip(),
    );
  }

  @Post('new')
  create(@CurrentActor() actor: Actor, @Req() request: Request, @Res() response: Response): Promise<void> {
    let typed = {};
    return answerForm(response, {
      change: () =>
        this.multipart.withUploads(actor, request, async ({ fields, files }) => {
          typed = fields;
          return this.intake.create(actor, await validated(DetailsInput, fields), files);
        }),
      next: '/submissions',
      view: 'submissions/new',
      model: () => this.formWith(typed),
    });
  }

  private async rowOf(actor: Actor, submission: Submission): Promise<object> {
    const relation = await this.access.relationOf(actor, submission);
    const edits = meets(relation, 'edit');
    const isShared = relation !== 'owner' && relation !== 'analyst';
    return {
      submission,
      kind: KIND_WORDS[submission.target.kind].label,
      sharedBy: isShared ? (await this.users.find(submission.ownerId))?.name : undefined,
      edits,
      turn: statusOf(submission, { edits, curates: false }).turn,
      notice: edits ? undefined : noticeOf(submission).heading,
    };
  }

  private async formWith(typed: object): Promise<object> {
    return { title: 'New submission', template: TEMPLATE_FILES, ...(await this.details.model(typed)) };
  }
}
