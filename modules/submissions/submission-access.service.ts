import { Injectable } from '@nestjs/common';
import { type Actor, curates, type UserRole } from '../accounts/index.js';
import { Refusal } from '../refusal/index.js';
import type { Submission } from './submission.entity.js';

export const SUBMITTING_ROLES = ['submitter', 'curator', 'admin'] as const satisfies readonly UserRole[];

export type Right = 'see' | 'edit';

/** Who may do what to a submission. */
@Injectable()
export class SubmissionAccess {
  rightOf(actor: Actor, submission: Submission): Promise<Right | undefined> {
    if (actor.id === submission.ownerId) return Promise.resolve('edit');
    return Promise.resolve(curates(actor) ? 'see' : undefined);
  }

  /** One that is not theirs to see does not exist for them. */
  async require(actor: Actor, submission: Submission | null, needed: Right): Promise<Submission> {
    const right = submission && (await this.rightOf(actor, submission));
    if (!submission || !right) throw new Refusal('absent', 'There is no such submission that you can see.');
    if (needed === 'edit' && right !== 'edit') {
      throw new Refusal('forbidden', 'Only the submitter can change this submission.');
    }
    return submission;
  }
}
