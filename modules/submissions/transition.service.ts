import { Injectable } from '@nestjs/common';
import type { Actor } from '../accounts/index.js';
import { FreshnessService } from './freshness.service.js';
import type { Submission } from './submission.entity.js';
import { SubmissionRepository } from './submission.repository.js';
import { SubmissionService } from './submission.service.js';

/** The transitions that a submitter or a promotion makes. A curator's are in the review module. */
@Injectable()
export class TransitionService {
  constructor(
    private readonly finder: SubmissionService,
    private readonly submissions: SubmissionRepository,
    private readonly freshness: FreshnessService,
  ) {}

  async submit(actor: Actor, id: number, revision: number): Promise<Submission> {
    await this.freshness.refreshIfQuick(await this.finder.editableBy(actor, id));
    return this.submissions.change(id, revision, (locked) => {
      const change = {
        round: locked.submission.round + 1,
        submittedAt: Date.now(),
        reason: null,
        failure: null,
      };
      return locked.transition('submit', { actorId: actor.id }, change);
    });
  }

  async withdraw(actor: Actor, id: number, revision: number): Promise<Submission> {
    await this.finder.editableBy(actor, id);
    return this.submissions.change(id, revision, (locked) =>
      locked.transition('withdraw', { actorId: actor.id }, { reason: null }),
    );
  }

  async finishPromotion(id: number, jobId: number): Promise<void> {
    await this.submissions.release(id, jobId, (locked) =>
      locked.transition('promoted', { actorId: null }, { jobId: null }),
    );
  }

  async failPromotion(id: number, jobId: number, reason: string): Promise<void> {
    await this.submissions.release(id, jobId, (locked) =>
      locked.transition(
        'promotion-failed',
        { actorId: null, details: { text: reason } },
        { jobId: null, reason },
      ),
    );
  }
}
