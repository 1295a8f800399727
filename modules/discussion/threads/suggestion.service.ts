import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { getUser, toActor, UserService } from '../../accounts/index.js';
import { WorkflowStore } from '../../database/index.js';
import type { Fix, Rehearsal } from '../../fixes/index.js';
import { Refusal } from '../../refusal/index.js';
import {
  type AuditEvent,
  AuditLog,
  conflict,
  EDITABLE_STATES,
  EditService,
  requireRevision,
  requireState,
  type Submission,
  SubmissionService,
  TransitionService,
} from '../../submissions/index.js';
import { type Actor, curates } from '../../web/index.js';
import { FixPreviewService } from '../../workbench/index.js';
import { titleOf } from '../notifications/announcer.service.js';
import { NotificationService } from '../notifications/notification.service.js';
import { Comment, type Suggestion, Thread, threadPath } from './thread.entity.js';

/** While the submitter can change the data, or can withdraw it to do so. */
export const SUGGESTING = { from: [...EDITABLE_STATES, 'in-review'], verb: 'take a suggested fix' } as const;

export interface SuggestedFixes {
  comment: Comment;
  suggestion: Suggestion;
  fixes: Fix[];
}

export interface Acceptance {
  submissionId: number;
  commentId: number;
  revision: number;
  /** Take the submission out of review first, if it is there. */
  withdraw?: boolean;
}

/** Fixes that a curator proposes, and that only the submitter can apply. */
@Injectable()
export class SuggestionService implements OnModuleInit {
  constructor(
    private readonly store: WorkflowStore,
    private readonly users: UserService,
    private readonly finder: SubmissionService,
    private readonly previews: FixPreviewService,
    private readonly edits: EditService,
    private readonly transitions: TransitionService,
    private readonly audit: AuditLog,
    private readonly notifications: NotificationService,
  ) {}

  onModuleInit(): void {
    this.audit.subscribe((event, submission, transaction) =>
      this.markAccepted(event, submission, transaction),
    );
  }

  /** Tries the fixes on the data, so that one which cannot work is refused to its author and not to the submitter. */
  async propose(
    curator: Actor,
    submission: Submission,
    fixes: readonly unknown[],
    abandoned: AbortSignal,
  ): Promise<Rehearsal> {
    if (!curates(curator)) throw new Refusal('forbidden', 'Only a curator can suggest a fix.');
    const rehearsal = await this.rehearse(curator, submission, fixes, abandoned);
    if (rehearsal.changes.count > 0 || rehearsal.rereads) return rehearsal;
    throw new Refusal(
      'malformed',
      `This fix would change nothing: ${rehearsal.description}. Correct it, or leave it out.`,
    );
  }

  /** Everything is checked at the revision that the edit names, so two clicks cannot both apply it. */
  async accept(
    actor: Actor,
    { submissionId: id, commentId, revision, withdraw }: Acceptance,
    abandoned: AbortSignal,
  ): Promise<Submission> {
    const submission = await this.finder.editableBy(actor, id);
    const { comment, suggestion, fixes } = await this.find(submission, commentId);
    if (comment.acceptedIn !== null)
      throw conflict(submission, `This fix was accepted already, in revision ${comment.acceptedIn}.`);
    requireState(submission, SUGGESTING);
    requireRevision(submission, revision);
    if (
      comment.revision !== revision &&
      (await this.basisNow(actor, submission, fixes, abandoned)) !== suggestion.basis
    ) {
      throw conflict(
        submission,
        `What this fix would change is no longer as it was when the fix was suggested, in revision ${comment.revision}, so nothing was done. Make the change yourself, or ask for a new suggestion.`,
      );
    }
    if (submission.state === 'in-review') {
      if (!withdraw) {
        throw conflict(
          submission,
          'This submission is in review, so its data cannot change. Choose “Withdraw and accept” (withdraw: true), and then submit it again.',
        );
      }
      await this.transitions.withdraw(actor, id, revision);
    }
    const curator = await this.users.find(comment.authorId);
    const description = `${suggestion.description}, as ${curator?.name ?? 'a curator'} suggested`;
    const edit = { action: 'fix', author: actor, fixes, description, suggestion: commentId } as const;
    return this.edits.edit(actor, id, revision, edit, threadPath({ id: comment.threadId, submissionId: id }));
  }

  async find({ id: submissionId }: Submission, id: number): Promise<SuggestedFixes> {
    const comment = await this.store.reader
      .createQueryBuilder(Comment, 'comment')
      .addSelect('comment.fixes')
      .innerJoin(Thread, 'thread', 'thread.id = comment.threadId')
      .where('comment.id = :id AND thread.submissionId = :submissionId', { id, submissionId })
      .getOne();
    if (!comment?.suggestion || !comment.fixes)
      throw new Refusal('absent', 'This submission has no such suggested fix.');
    return { comment, suggestion: comment.suggestion, fixes: comment.fixes };
  }

  private async basisNow(
    actor: Actor,
    submission: Submission,
    fixes: readonly unknown[],
    abandoned: AbortSignal,
  ): Promise<string> {
    try {
      return (await this.rehearse(actor, submission, fixes, abandoned)).basis;
    } catch (error) {
      if (!(error instanceof Refusal) || error.reason !== 'malformed') throw error;
      throw conflict(
        submission,
        `The data has changed since this fix was suggested, and it no longer fits, so nothing was done. ${error.message}`,
      );
    }
  }

  private rehearse(
    author: Actor,
    { id, revision }: Submission,
    fixes: readonly unknown[],
    abandoned: AbortSignal,
  ): Promise<Rehearsal> {
    return this.previews.tryOut(
      'rehearsal',
      { id, revision, allowed: SUGGESTING },
      { author, fixes },
      abandoned,
    );
  }

  /** In the transaction of the fix, which may be a job's. A job that fails leaves the suggestion open. */
  private async markAccepted(
    { details, actorId, revision }: AuditEvent,
    submission: Submission,
    transaction: EntityManager,
  ): Promise<void> {
    if (typeof details.suggestion !== 'number' || actorId === null) return;
    const { id, threadId, authorId, suggestion } = await transaction.findOneByOrFail(Comment, {
      id: details.suggestion,
    });
    await transaction.update(Comment, { id }, { acceptorId: actorId, acceptedIn: revision });
    await this.notifications.notify(transaction, {
      userIds: [authorId],
      actorId,
      submission,
      text: `${toActor(await getUser(transaction, actorId)).name} accepted your fix to ${titleOf(submission)}`,
      quote: suggestion?.description,
      path: `${threadPath({ id: threadId, submissionId: submission.id })}#comment-${id}`,
    });
  }
}
