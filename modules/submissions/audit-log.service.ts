import { Injectable } from '@nestjs/common';
import { type EntityManager, LessThan } from 'typeorm';
import { WorkflowStore } from '../database/index.js';
import { AuditEvent } from './audit-event.entity.js';
import type { Submission } from './submission.entity.js';

export type Happening = Pick<AuditEvent, 'type' | 'actorId'> & Partial<Pick<AuditEvent, 'details'>>;

export type Subscriber = (
  event: AuditEvent,
  submission: Submission,
  transaction: EntityManager,
) => Promise<void>;

@Injectable()
export class AuditLog {
  private readonly subscribers: Subscriber[] = [];

  constructor(private readonly store: WorkflowStore) {}

  /**
   * `subscriber` runs inside the event's transaction, in whichever process that is, and its failure undoes the
   * change. It should use no database but `transaction`, and leave anything slow for after the commit.
   */
  subscribe(subscriber: Subscriber): void {
    this.subscribers.push(subscriber);
  }

  /** In the transaction that makes the change, so that the log has all that happened and nothing else. */
  async record(transaction: EntityManager, submission: Submission, happening: Happening): Promise<void> {
    const { id: submissionId, revision } = submission;
    const fields = { details: {}, ...happening, submissionId, revision, at: Date.now() };
    const event = await transaction.save(transaction.create(AuditEvent, fields));
    for (const subscriber of this.subscribers) await subscriber(event, submission, transaction);
  }

  /** Newest first. */
  page(submissionId: number, limit: number, beforeId?: number): Promise<AuditEvent[]> {
    return this.store.reader.find(AuditEvent, {
      where: { submissionId, ...(beforeId && { id: LessThan(beforeId) }) },
      order: { id: 'DESC' },
      take: limit,
    });
  }
}
