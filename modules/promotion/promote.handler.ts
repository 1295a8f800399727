import { Injectable } from '@nestjs/common';
import { CatalogCompletion } from '../catalog/index.js';
import { HandlesJob, type JobFailure, type JobHandler, JobService, type RunningJob } from '../jobs/index.js';
import { Refusal } from '../refusal/index.js';
import { StagingStore, SubmissionService, TransitionService } from '../submissions/index.js';
import { counted } from '../words/index.js';
import { PromotionService } from './promotion.service.js';

export interface PromotePayload {
  submissionId: number;
  /** The one that was approved. */
  revision: number;
  approverId: number;
}

declare module '../jobs/job-handler.js' {
  interface JobPayloads {
    promote: PromotePayload;
  }
}

@Injectable()
@HandlesJob('promote')
export class PromoteHandler implements JobHandler<PromotePayload> {
  constructor(
    private readonly promotions: PromotionService,
    private readonly submissions: SubmissionService,
    private readonly stagings: StagingStore,
    private readonly transitions: TransitionService,
    private readonly completion: CatalogCompletion,
    private readonly jobs: JobService,
  ) {}

  async run({ submissionId, revision, approverId }: PromotePayload, job: RunningJob): Promise<void> {
    const submission = await this.submissions.find(submissionId);
    if (submission?.state === 'promoted') return;
    if (submission?.state !== 'promoting' || submission.jobId !== job.id) {
      throw new Refusal(
        'conflict',
        'The submission is no longer waiting for this promotion. Open it to see where it stands.',
      );
    }
    const { title, target, ownerId } = submission;
    const request = { submissionId, revision, approverId, title, target, ownerId, jobId: job.id };
    const receipt = await this.stagings.read(submission, (staging) =>
      this.promotions.promote(staging, {
        ...request,
        fence: () => this.jobs.requireHeld(job),
        progress: (fraction, activity) => job.progress(fraction, activity),
      }),
    );
    for (const [table, rows] of Object.entries(receipt.counts))
      job.log(`Added ${counted(rows, 'row')} to ${table}.`);
    await this.transitions.finishPromotion(submissionId, job.id);
    await this.completion.offer(approverId);
  }

  async recover(
    { submissionId, revision }: PromotePayload,
    failure: JobFailure,
  ): Promise<'succeeded' | undefined> {
    if (await this.promotions.settle({ submissionId, revision, jobId: failure.id })) {
      await this.transitions.finishPromotion(submissionId, failure.id);
      return 'succeeded';
    }
    await this.transitions.failPromotion(submissionId, failure.id, failure.error);
    return undefined;
  }
}
