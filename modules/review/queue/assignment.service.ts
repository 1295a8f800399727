import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { type Actor, curates, CURATING_ROLES, getUser, toActor, UserService } from '../../accounts/index.js';
import { WorkflowStore } from '../../database/index.js';
import { NotificationService, Watchers } from '../../discussion/index.js';
import { Refusal } from '../../refusal/index.js';
import {
  AuditLog,
  conflict,
  type LockedSubmission,
  type State,
  type Submission,
  SubmissionRepository,
  SubmissionService,
} from '../../submissions/index.js';
import { nameKey, quoted } from '../../words/index.js';
import { Impartiality } from '../impartiality.service.js';
import { Assignment } from './assignment.entity.js';

export const ASSIGNABLE_STATES: readonly State[] = ['in-review', 'changes-requested'];

async function assigneeOf({ id }: Submission, database: EntityManager): Promise<Actor | undefined> {
  const assignment = await database.findOneBy(Assignment, { submissionId: id });
  return assignment ? toActor(await getUser(database, assignment.userId)) : undefined;
}

@Injectable()
export class AssignmentService implements OnModuleInit {
  constructor(
    private readonly store: WorkflowStore,
    private readonly finder: SubmissionService,
    private readonly submissions: SubmissionRepository,
    private readonly users: UserService,
    private readonly impartiality: Impartiality,
    private readonly audit: AuditLog,
    private readonly notifications: NotificationService,
    private readonly watchers: Watchers,
  ) {}

  onModuleInit(): void {
    this.watchers.add(async (submission, transaction) => {
      const assignee = await assigneeOf(submission, transaction);
      // Someone who is no longer a curator must not go on hearing of it.
      return assignee && curates(assignee) ? [assignee.id] : [];
    });
  }

  of(submission: Submission): Promise<Actor | undefined> {
    return assigneeOf(submission, this.store.reader);
  }

  /** The curators who could approve it. */
  async candidates(submission: Submission): Promise<Actor[]> {
    const barred = await this.impartiality.barredFrom(submission);
    return (await this.users.withRoles(CURATING_ROLES)).filter(({ id }) => !barred.includes(id));
  }

  /** Of two curators who claim at once, the second is told so. */
  async claim(actor: Actor, id: number): Promise<Actor> {
    const assignee = await this.candidate(await this.finder.visibleTo(actor, id), actor.email);
    await this.submissions.lock(id, async (locked) => {
      const holder = await assigneeOf(locked.submission, locked.transaction);
      if (holder && holder.id !== actor.id) {
        const message = `${holder.name} has already taken this on. To take it over, reassign it on its review page.`;
        throw conflict(locked.submission, message);
      }
      await this.hand(locked, actor, assignee);
    });
    return assignee;
  }

  /** Without an address, it goes back to nobody. */
  async assign(actor: Actor, id: number, email?: string | null): Promise<Actor | undefined> {
    const submission = await this.finder.visibleTo(actor, id);
    const assignee = email ? await this.candidate(submission, email) : undefined;
    await this.submissions.lock(id, (locked) => this.hand(locked, actor, assignee));
    return assignee;
  }

  private async candidate(submission: Submission, email: string): Promise<Actor> {
    const found = (await this.candidates(submission)).find((each) => each.email === nameKey(email));
    if (found) return found;
    const message = `${quoted(email)} cannot review this. Choose a curator who neither owns nor edits it.`;
    throw new Refusal('malformed', message, { field: 'assignee' });
  }

  private async hand(locked: LockedSubmission, actor: Actor, assignee: Actor | undefined): Promise<void> {
    const { submission, transaction } = locked;
    if (!ASSIGNABLE_STATES.includes(submission.state)) {
      throw conflict(
        submission,
        'Only a submission that is in review, or sent back for changes, can be assigned.',
      );
    }
    if ((await assigneeOf(submission, transaction))?.id === assignee?.id) return;
    await transaction.delete(Assignment, { submissionId: submission.id });
    if (!assignee) {
      await this.audit.record(transaction, submission, {
        type: 'unassign',
        actorId: actor.id,
        details: { text: 'left it unassigned' },
      });
      return;
    }
    await transaction.insert(Assignment, { submissionId: submission.id, userId: assignee.id });
    await this.audit.record(transaction, submission, {
      actorId: actor.id,
      ...(assignee.id === actor.id
        ? { type: 'claim', details: { text: 'claimed it for review' } }
        : { type: 'assign', details: { text: `assigned it to ${assignee.name}`, assigneeId: assignee.id } }),
    });
    await this.notifications.notify(transaction, {
      userIds: [assignee.id],
      actorId: actor.id,
      submission,
      text: `${actor.name} asked you to review ${quoted(submission.title, 100)}`,
      path: `/submissions/${submission.id}/review`,
    });
  }
}
