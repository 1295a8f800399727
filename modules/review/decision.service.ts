import { Injectable } from '@nestjs/common';
import type { Actor } from '../accounts/index.js';
import { JobService } from '../jobs/index.js';
import { type PromotionPlan, PromotionPlanService } from '../promotion/index.js';
import { Refusal } from '../refusal/index.js';
import {
  nextState,
  requireRevision,
  StagingStore,
  type Submission,
  SubmissionRepository,
  SubmissionService,
} from '../submissions/index.js';
import { listed, quoted } from '../words/index.js';
import type { ApprovalInput } from './decision.dto.js';
import { Impartiality } from './impartiality.service.js';

function unconfirmed({ newRecords }: PromotionPlan): Refusal {
  const additions = newRecords.map(({ label, names }) => `${label}: ${listed(names)}.`).join(' ');
  const message = `This would add to the catalog. ${additions} Check the additions, and confirm them (confirmNew) to approve.`;
  return new Refusal('conflict', message, { field: 'confirmNew', newRecords });
}

function otherVisibility({ target: { confidential } }: Submission): Refusal {
  const message = `The submitter chose to make this data ${confidential ? 'confidential' : 'public'}. Confirm that to approve it, or request changes.`;
  return new Refusal('conflict', message, { field: 'confidential', confidential });
}

/** A curator's decisions. Each names the revision that it saw, so what was approved is what is promoted. */
@Injectable()
export class DecisionService {
  constructor(
    private readonly impartiality: Impartiality,
    private readonly finder: SubmissionService,
    private readonly submissions: SubmissionRepository,
    private readonly staged: StagingStore,
    private readonly plans: PromotionPlanService,
    private readonly jobs: JobService,
  ) {}

  plan(submission: Submission): Promise<PromotionPlan> {
    return this.staged.read(submission, (staging) => this.plans.plan(staging, submission.target));
  }

  async approve(
    curator: Actor,
    id: number,
    { revision, confirmNew, confidential, reason }: ApprovalInput,
    { mustConfirmVisibility = false } = {},
  ): Promise<Submission> {
    const seen = await this.finder.visibleTo(curator, id);
    if (!(await this.impartiality.mayApprove(curator.id, seen))) {
      throw new Refusal(
        'forbidden',
        'Nobody approves a submission that they own, may edit or have edited. Ask another curator; a one-person lab can set GREENROOM_ALLOW_SELF_APPROVAL.',
      );
    }
    requireRevision(seen, revision);
    nextState(seen, 'approve');
    const given = confidential ?? undefined;
    if (given === undefined ? mustConfirmVisibility : given !== seen.target.confidential)
      throw otherVisibility(seen);
    // The catalog only grows, so by the time of the promotion nothing can be new that is not new now.
    const plan = await this.plan(seen);
    if (plan.newRecords.length > 0 && confirmNew !== true) throw unconfirmed(plan);

    return this.submissions.change(id, revision, async (locked) => {
      const job = await this.jobs.enqueue(locked.transaction, {
        name: 'promote',
        payload: { submissionId: id, revision, approverId: curator.id },
        title: `Promoting ${quoted(seen.title)}`,
        ownerId: curator.id,
        submissionId: id,
        nextUrl: `/submissions/${id}/promoted`,
        retryUrl: `/submissions/${id}/review`,
        advice:
          'Nothing was added to the main database, and the submission is back in review. Approve it again, or request changes.',
      });
      const details = { confidential: seen.target.confidential, ...(reason && { text: reason }) };
      await locked.transition('approve', { actorId: curator.id, details }, { jobId: job.id, reason: null });
    });
  }

  async decline(
    curator: Actor,
    id: number,
    decision: 'request-changes' | 'reject',
    { revision, reason }: { revision: number; reason?: string },
  ): Promise<Submission> {
    await this.finder.visibleTo(curator, id);
    if (!reason)
      throw new Refusal('malformed', 'Give a reason: the submitter will read it.', { field: 'reason' });
    return this.submissions.change(id, revision, (locked) =>
      locked.transition(decision, { actorId: curator.id, details: { text: reason } }, { reason }),
    );
  }
}
