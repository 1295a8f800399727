import { Injectable } from '@nestjs/common';
import type { Actor } from '../accounts/index.js';
import { STUCK } from './job-changes.js';
import { hasEnded, type Job } from './job.entity.js';
import { mayCancel } from './job.service.js';

/** The model of the partial `submissions/header`, if this person may see the submission. */
type Frame = (actor: Actor, submissionId: number) => Promise<object | undefined>;

/** The model of a job's page. */
@Injectable()
export class JobView {
  private frame?: Frame;

  /** Submissions come later in the order of modules, so they bring their own frame. */
  frameWith(frame: Frame): void {
    this.frame = frame;
  }

  async page(actor: Actor, job: Job): Promise<object> {
    const isLive = !hasEnded(job);
    const showsLog = !isLive || job.failedRecoveries > 0;
    return {
      ...(job.submissionId !== null && (await this.frame?.(actor, job.submissionId))),
      title: job.title,
      scripts: isLive ? ['job'] : [],
      job,
      isLive,
      jobLog: showsLog && job.log,
      reloadOn: showsLog ? '' : STUCK,
      percent: Math.floor(job.progress * 100),
      mayCancel: mayCancel(actor, job),
    };
  }
}
