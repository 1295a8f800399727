import { Injectable } from '@nestjs/common';
import { type EntityManager, LessThan } from 'typeorm';
import { WorkflowStore } from '../database/index.js';
import { AuditEvent } from './audit-event.entity.js';
import type { Submission } from './submission.entity.js';

export type Happening = Pick<AuditEvent, 'type' | 'actorId'> & Partial<Pick<AuditEvent, 'details'>>;

@Injectable()
export class AuditLog {
  constructor(private readonly store: WorkflowStore) {}

  /** In the transaction that makes the change, so that the log has all that happened and nothing else. */
  async record(transaction: EntityManager, submission: Submission, happening: Happening): Promise<void> {
    const { id: submissionId, revision } = submission;
    const event = { details: {}, ...happening, submissionId, revision, at: Date.now() };
    await transaction.save(transaction.create(AuditEvent, event));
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
