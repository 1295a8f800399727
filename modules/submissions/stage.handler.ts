import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Injectable, Logger } from '@nestjs/common';
import { CatalogViewService } from '../catalog/index.js';
import { catalogStamp, refreshCatalog, type Standing, standing } from '../checks/index.js';
import { WorkflowStore } from '../database/index.js';
import { applyEdit, type Edit, stageFiles, type Step } from '../fixes/index.js';
import { HandlesJob, type JobFailure, type JobHandler, JobService, type RunningJob } from '../jobs/index.js';
import { Settings } from '../settings/index.js';
import { Staging } from '../staging/index.js';
import { FetchedFiles } from './fetched-files.service.js';
import { FileService } from './file.service.js';
import { happeningOf, type StagePayload } from './stage-jobs.service.js';
import { StagingStore } from './staging.store.js';
import { Submission } from './submission.entity.js';
import {
  type LockedSubmission,
  type SubmissionChange,
  SubmissionRepository,
} from './submission.repository.js';

interface Work {
  /** At the revision that the new file is to have. */
  submission: Submission;
  folder: string;
  job: RunningJob;
}

/**
 * Builds a submission's next staging file in private, and then points the submission's row at it.
 * So a crash at any moment changes nothing, and an attempt that has lost its job can spoil nothing.
 */
@Injectable()
@HandlesJob('stage')
export class StageHandler implements JobHandler<StagePayload> {
  private readonly logger = new Logger(StageHandler.name);

  constructor(
    private readonly settings: Settings,
    private readonly workflow: WorkflowStore,
    private readonly submissions: SubmissionRepository,
    private readonly staged: StagingStore,
    private readonly files: FileService,
    private readonly fetched: FetchedFiles,
    private readonly catalog: CatalogViewService,
    private readonly jobs: JobService,
  ) {}

  async run({ submissionId, actorId }: StagePayload, job: RunningJob): Promise<void> {
    const submission = await this.workflow.reader
      .createQueryBuilder(Submission, 'submission')
      .addSelect('submission.pendingEdit')
      .where({ id: submissionId, jobId: job.id })
      .getOne();
    if (!submission)
      return this.tidy(await this.workflow.reader.findOneByOrFail(Submission, { id: submissionId }), job.id);
    const edit = submission.pendingEdit ?? undefined;
    if (edit) submission.revision++;

    const published = await this.staged.withScratch(`job-${job.id}/${job.attempt}`, async (folder) => {
      const work = { submission, folder, job };
      const { path, step } = submission.unread
        ? { path: await this.reread(work) }
        : await this.edit(work, edit);
      const change = {
        ...standingOf(path),
        stagingFile: await this.staged.install(submission, path, job),
        revision: submission.revision,
        unread: false,
      };
      return this.submissions.release(submissionId, job.id, async (locked) => {
        if (!(await this.jobs.holds(locked.transaction, job))) return;
        await this.end(locked, change);
        if (edit && step) await locked.update({}, happeningOf(edit, step, actorId));
      });
    });
    // If the job has changed hands, a later attempt is at work in its folder.
    if (published.jobId !== job.id) await this.tidy(published, job.id);
  }

  async recover({ submissionId }: StagePayload, { id, error }: JobFailure): Promise<'succeeded' | undefined> {
    const submission = await this.submissions.release(submissionId, id, (locked) =>
      this.end(locked, { failure: error }),
    );
    await this.tidy(submission, id);
    return this.staged.wasBuiltBy(submission, id) ? 'succeeded' : undefined;
  }

  /** What is left over only takes room, so it must not keep a job from ending. */
  private async tidy(submission: Submission, jobId: number): Promise<void> {
    try {
      await this.staged.removeScratch(`job-${jobId}`);
      if (submission.stagingFile !== null) await this.staged.prune(submission);
    } catch (error) {
      this.logger.warn({ msg: 'Could not remove the files that a job left', jobId, err: error });
    }
  }

  private end(locked: LockedSubmission, change: SubmissionChange): Promise<void> {
    const released = { ...change, jobId: null, pendingEdit: null };
    if (locked.submission.state !== 'staging') return locked.update(released);
    return locked.transition(
      'staged',
      { actorId: null, details: { text: change.failure ?? undefined } },
      released,
    );
  }

  private async reread(work: Work): Promise<string> {
    const { stagingFile, startedFromId } = work.submission;
    const inherits = stagingFile === null && startedFromId !== null;
    const logged = inherits ? await this.submissions.find(startedFromId) : work.submission;
    if (!logged?.stagingFile) return this.read(work);
    return this.staged.read(logged, (earlier) => this.read(work, earlier));
  }

  private async read({ submission, folder, job }: Work, earlier?: Staging): Promise<string> {
    const [path, scratchDir] = [join(folder, 'read.sqlite'), join(folder, 'unpacked')];
    await mkdir(scratchDir);
    await stageFiles({
      path,
      scratchDir,
      earlier,
      files: await this.files.inputsOf(submission),
      fetchFile: await this.fetched.fetcherFor(submission, job),
      target: submission.target,
      catalog: await this.catalog.view(submission.target, submission.ownerId),
      revision: submission.revision,
      limits: this.settings.readingLimits,
      progress: (fraction, activity) => job.progress(fraction, activity),
    });
    return path;
  }

  private async edit(work: Work, edit: Edit | undefined): Promise<{ path: string; step?: Step }> {
    const { submission, folder, job } = work;
    const path = join(folder, 'edited.sqlite');
    job.progress(0, 'Copying the staged data');
    const staging = await this.staged.copy(submission, path);
    try {
      job.progress(0.1, 'Applying the change');
      const step =
        edit && applyEdit(staging, edit, (fraction) => job.progress(0.5 + fraction / 2, 'Checking'));
      if (step?.rereads) return { path: await this.read(work, staging), step };
      staging.meta.set('revision', submission.revision);
      if (!edit || catalogStamp(staging) !== (await this.catalog.stamp(submission.target))) {
        await refreshCatalog(
          staging,
          submission.target,
          await this.catalog.view(submission.target, submission.ownerId),
        );
      }
      return { path, step };
    } finally {
      staging.close();
    }
  }
}

function standingOf(path: string): Standing {
  const staging = new Staging(path, 'read');
  try {
    return standing(staging);
  } finally {
    staging.close();
  }
}
