import { Body, Controller, Get, type OnModuleInit, Param, Post, Render, Req, Res } from '@nestjs/common';
import type { Request, Response } from 'express';
import { isPlaced } from '../../checks/index.js';
import { MultipartService } from '../../uploads/index.js';
import { type Actor, Allow, CurrentActor, IdPipe, validated } from '../../web/index.js';
import { AddFilesInput } from '../api/submission.dto.js';
import { DetailsInput } from '../details.js';
import { FileService } from '../file.service.js';
import { RevisionInput } from '../form-values.js';
import { IntakeService } from '../intake.service.js';
import { StagingStore } from '../staging.store.js';
import { SubmissionService } from '../submission.service.js';
import { DetailsFormService, targetFacts, valuesOf } from './details-form.service.js';
import { answerForm, type SubmissionForm } from './form-answer.js';
import { sourcesView } from './sources-view.js';
import { SubmissionFrame } from './submission-frame.service.js';

/** What a submission is made from: its files and its details. */
@Controller('submissions/:id')
@Allow('signed-in')
export class FilePageController implements OnModuleInit {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly intake: IntakeService,
    private readonly files: FileService,
    private readonly staged: StagingStore,
    private readonly details: DetailsFormService,
    private readonly multipart: MultipartService,
    private readonly frame: SubmissionFrame,
  ) {}

  onModuleInit(): void {
    this.frame.addTab({ key: 'files', label: 'Files and details', order: 30, path: '/files' });
  }

  @Get('files')
  @Render('submissions/files')
  page(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<object> {
    return this.model(actor, id);
  }

  @Post('files')
  async add(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    await this.submissions.editableBy(actor, id);
    const posted: Partial<RevisionInput> = {};
    await answerForm(response, {
      ...this.pageOf(actor, id, posted),
      change: () =>
        this.multipart.withUploads(actor, request, async ({ fields, files }) => {
          const input = await validated(AddFilesInput, fields);
          posted.revision = input.revision;
          return this.intake.addFiles(actor, id, input, files);
        }),
    });
  }

  @Post('files/:fileId/remove')
  remove(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('fileId', IdPipe) fileId: number,
    @Body() body: RevisionInput,
    @Res() response: Response,
  ): Promise<void> {
    return answerForm(response, {
      ...this.pageOf(actor, id, body),
      change: () => this.intake.removeFile(actor, id, body.revision, fileId),
    });
  }

  @Post('details')
  changeDetails(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() seen: RevisionInput,
    @Body() fields: object,
    @Res() response: Response,
  ): Promise<void> {
    // A browser says nothing of a box that is not ticked.
    const typed = { confidential: false, ...fields };
    return answerForm(response, {
      ...this.pageOf(actor, id, seen, typed),
      change: async () =>
        this.intake.changeDetails(actor, id, seen.revision, await validated(DetailsInput, typed)),
      message: () => 'The details are saved.',
    });
  }

  private pageOf(
    actor: Actor,
    id: number,
    posted: Partial<RevisionInput>,
    typed?: object,
  ): Omit<SubmissionForm, 'change'> {
    return {
      next: `/submissions/${id}/files`,
      view: 'submissions/files',
      model: async () => ({ ...(await this.model(actor, id, typed)), posted }),
    };
  }

  private async model(actor: Actor, id: number, typed?: object): Promise<object> {
    const submission = await this.submissions.visibleTo(actor, id);
    const uploads = await this.files.all(submission);
    return {
      ...(await this.frame.model(actor, submission, 'files')),
      ...(await this.details.model(typed ?? valuesOf(submission))),
      targetFacts: targetFacts(submission.target),
      detailsOpen: typed !== undefined || !isPlaced(submission.target),
      current: uploads.filter(({ replacedIn }) => replacedIn === null),
      earlier: uploads.filter(({ replacedIn }) => replacedIn !== null),
      sources: submission.unread ? undefined : await this.staged.read(submission, sourcesView),
    };
  }
}
