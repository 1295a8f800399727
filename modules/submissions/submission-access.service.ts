import { Injectable } from '@nestjs/common';
import { type Actor, curates, type UserRole } from '../accounts/index.js';
import { WorkflowStore } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import { AuditEvent } from './audit-event.entity.js';
import { AnalystOpening, Collaborator } from './grant.entity.js';
import { Submission } from './submission.entity.js';

export const SUBMITTING_ROLES = ['submitter', 'curator', 'admin'] as const satisfies readonly UserRole[];

export function submits(actor: Actor): boolean {
  return SUBMITTING_ROLES.some((role) => role === actor.role);
}

export type Right = 'see' | 'edit';

/** Why a person can see a submission. Where there are several reasons, it is the one that allows most. */
export type Relation = 'owner' | 'editor' | 'curator' | 'viewer' | 'analyst';

const NEEDS = {
  see: { met: ['owner', 'editor', 'curator', 'viewer', 'analyst'], refusal: '' },
  'take-part': {
    met: ['owner', 'editor', 'curator', 'viewer'],
    refusal: 'This is only for the submitter, their collaborators and the curators.',
  },
  edit: {
    met: ['owner', 'editor'],
    refusal: 'Only the submitter, and collaborators who may edit, can change this submission.',
  },
  own: { met: ['owner'], refusal: 'Only the submitter decides who sees this submission.' },
} satisfies Record<string, { met: Relation[]; refusal: string }>;
export type Need = keyof typeof NEEDS;

export function meets(relation: Relation | undefined, need: Need): boolean {
  return NEEDS[need].met.some((enough) => enough === relation);
}

/** The audit events that stand for a change to the files, the details or the data. */
const CHANGES = ['upload', 'remove-file', 'details', 'fix', 'undo', 'redo'];

/** Who may do what to a submission. */
@Injectable()
export class SubmissionAccess {
  constructor(private readonly store: WorkflowStore) {}

  async relationOf(actor: Actor, submission: Submission): Promise<Relation | undefined> {
    if (actor.id === submission.ownerId) return 'owner';
    const where = { submissionId: submission.id, userId: actor.id };
    const collaborator = await this.store.reader.findOneBy(Collaborator, where);
    // Someone who has become an analyst since they were added only reads.
    if (collaborator?.access === 'edit' && submits(actor)) return 'editor';
    if (curates(actor)) return 'curator';
    if (collaborator) return 'viewer';
    return actor.role === 'analyst' && (await this.isOpenToAnalysts(submission)) ? 'analyst' : undefined;
  }

  async rightOf(actor: Actor, submission: Submission): Promise<Right | undefined> {
    const relation = await this.relationOf(actor, submission);
    return relation && (meets(relation, 'edit') ? 'edit' : 'see');
  }

  /** The owner, collaborators and curators, who may comment and see who did what. */
  async takesPart(actor: Actor, submission: Submission): Promise<boolean> {
    return meets(await this.relationOf(actor, submission), 'take-part');
  }

  /** What a curator wrote to the submitter is not for every analyst to read. */
  async asSeenBy(actor: Actor, submission: Submission): Promise<Submission> {
    const hasRemarks = submission.reason !== null || submission.failure !== null;
    if (!hasRemarks || (await this.takesPart(actor, submission))) return submission;
    return Object.assign(new Submission(), submission, { reason: null, failure: null });
  }

  isOpenToAnalysts({ id: submissionId }: Submission): Promise<boolean> {
    return this.store.reader.existsBy(AnalystOpening, { submissionId });
  }

  /** In the order in which they were added. */
  collaborators({ id: submissionId }: Submission): Promise<Collaborator[]> {
    const order = { addedAt: 'ASC', userId: 'ASC' } as const;
    return this.store.reader.find(Collaborator, { where: { submissionId }, order });
  }

  /** Those who must not approve it: its owner, whoever may edit it, and whoever has ever changed it. */
  async editorIds(submission: Submission): Promise<number[]> {
    const editors = (await this.collaborators(submission)).filter(({ access }) => access === 'edit');
    const authors = await this.store.reader
      .createQueryBuilder(AuditEvent, 'event')
      .select('event.actorId', 'userId')
      .distinct()
      .where('event.submissionId = :id', { id: submission.id })
      .andWhere('event.actorId IS NOT NULL AND event.type IN (:...types)', { types: CHANGES })
      .getRawMany<{ userId: number }>();
    return [...new Set([submission.ownerId, ...[...editors, ...authors].map(({ userId }) => userId)])];
  }

  /** One that is not theirs to see does not exist for them. */
  async require(actor: Actor, submission: Submission | null, need: Need): Promise<Submission> {
    const relation = submission && (await this.relationOf(actor, submission));
    if (!submission || !relation)
      throw new Refusal('absent', 'There is no such submission that you can see.');
    if (!meets(relation, need)) throw new Refusal('forbidden', NEEDS[need].refusal);
    return submission;
  }
}
