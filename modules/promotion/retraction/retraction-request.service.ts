import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { JobService } from '../../jobs/index.js';
import { Refusal } from '../../refusal/index.js';
import {
  conflict,
  nextState,
  type Submission,
  SubmissionRepository,
  SubmissionService,
} from '../../submissions/index.js';
import type { Actor } from '../../web/index.js';
import { quoted } from '../../words/index.js';
import type { RetractionInput } from './retraction.dto.js';
import { type RetractionPlan, RetractionService } from './retraction.service.js';

const WAIT_MS = 10_000;
const POLL_MS = 100;

/** A curator's side of a retraction. */
@Injectable()
export class RetractionRequests {
  constructor(
    private readonly finder: SubmissionService,
    private readonly submissions: SubmissionRepository,
    private readonly retractions: RetractionService,
    private readonly jobs: JobService,
  ) {}

  async plan(curator: Actor, id: number): Promise<RetractionPlan> {
    nextState(await this.finder.visibleTo(curator, id), 'retract');
    return this.retractions.plan(id);
  }

  async start(curator: Actor, id: number, { revision, reason }: RetractionInput): Promise<Submission> {
    const { title } = await this.finder.visibleTo(curator, id);
    if (!reason) {
      const message = 'Give a reason: whoever asks for this data from now on will read it.';
      throw new Refusal('malformed', message, { field: 'reason' });
    }
    return this.submissions.change(id, revision, async (locked) => {
      nextState(locked.submission, 'retract');
      const job = await this.jobs.enqueue(locked.transaction, {
        name: 'retract',
        payload: { submissionId: id, retractorId: curator.id },
        title: `Retracting ${quoted(title)}`,
        ownerId: curator.id,
        submissionId: id,
        nextUrl: `/submissions/${id}`,
        retryUrl: `/submissions/${id}/retract`,
        advice: 'Nothing was removed, and the submission is still promoted. You can retract it again.',
      });
      await locked.update({ jobId: job.id, reason, failure: null });
    });
  }

  /** Most retractions take a moment, so a script gets the outcome. A long one is given with its job. */
  async startAndWait(curator: Actor, id: number, input: RetractionInput): Promise<Submission> {
    let submission = await this.start(curator, id, input);
    const { jobId } = submission;
    for (const deadline = Date.now() + WAIT_MS; submission.jobId === jobId && Date.now() < deadline;) {
      await sleep(POLL_MS);
      submission = await this.finder.visibleTo(curator, id);
    }
    if (submission.failure !== null) throw conflict(submission, submission.failure);
    return submission;
  }
}
