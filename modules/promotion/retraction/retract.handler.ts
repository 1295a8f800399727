import { Injectable } from '@nestjs/common';
import {
  HandlesJob,
  type JobFailure,
  type JobHandler,
  JobService,
  type RunningJob,
} from '../../jobs/index.js';
import { StagingStore, SubmissionRepository } from '../../submissions/index.js';
import type { ReadSource } from './hand-over.js';
import { RetractionService } from './retraction.service.js';

export interface RetractPayload {
  submissionId: number;
  retractorId: number;
}

declare module '../../jobs/job-handler.js' {
  interface JobPayloads {
    retract: RetractPayload;
  }
}

/** The submission stays `promoted`, held by this job and with the curator's reason, until the data is gone. */
@Injectable()
@HandlesJob('retract')
export class RetractHandler implements JobHandler<RetractPayload> {
  constructor(
    private readonly retractions: RetractionService,
    private readonly submissions: SubmissionRepository,
    private readonly stagings: StagingStore,
    private readonly jobs: JobService,
  ) {}

  async run(payload: RetractPayload, job: RunningJob): Promise<void> {
    const submission = await this.submissions.find(payload.submissionId);
    if (submission?.jobId !== job.id) return;
    await this.retractions.retract({
      ...payload,
      jobId: job.id,
      reason: submission.reason ?? '',
      fence: () => this.jobs.requireHeld(job),
      readSource: this.readSource,
      progress: (fraction) => job.progress(fraction, 'Removing the data from the main database'),
    });
    await this.finish(payload, job.id);
  }

  async recover(payload: RetractPayload, { id: jobId, error }: JobFailure): Promise<'succeeded' | undefined> {
    const { submissionId } = payload;
    if (await this.retractions.settle({ submissionId, jobId })) {
      await this.finish(payload, jobId);
      return 'succeeded';
    }
    await this.submissions.release(submissionId, jobId, (locked) =>
      locked.update(
        { jobId: null, reason: null, failure: error },
        { type: 'retraction-failed', actorId: null, details: { text: error } },
      ),
    );
    return undefined;
  }

  private async finish({ submissionId, retractorId }: RetractPayload, jobId: number): Promise<void> {
    await this.submissions.release(submissionId, jobId, (locked) => {
      const details = { text: locked.submission.reason ?? undefined };
      return locked.transition('retract', { actorId: retractorId, details }, { jobId: null });
    });
  }

  private readonly readSource: ReadSource = async (submissionId, use) => {
    const submission = await this.submissions.find(submissionId);
    if (!submission) throw new Error(`Submission ${submissionId} has a receipt, but does not exist.`);
    const { title, target } = submission;
    await this.stagings.read(submission, (staging) => use({ staging, title, target }));
  };
}
