import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { Actor } from '../accounts/index.js';
import { WorkflowStore } from '../database/index.js';
import { JobService } from '../jobs/index.js';
import { SubmissionAccess } from './submission-access.service.js';
import { Submission } from './submission.entity.js';
import { SubmissionRepository } from './submission.repository.js';

/** Finds submissions for the people who may see them. */
@Injectable()
export class SubmissionService implements OnModuleInit {
  constructor(
    private readonly store: WorkflowStore,
    private readonly submissions: SubmissionRepository,
    private readonly access: SubmissionAccess,
    private readonly jobs: JobService,
  ) {}

  onModuleInit(): void {
    this.jobs.shareWith(async (actor, { submissionId }) => {
      const submission = submissionId === null ? null : await this.find(submissionId);
      return submission !== null && (await this.access.takesPart(actor, submission));
    });
  }

  find(id: number): Promise<Submission | null> {
    return this.submissions.find(id);
  }

  async visibleTo(actor: Actor, id: number): Promise<Submission> {
    return this.access.require(actor, await this.find(id), 'see');
  }

  async editableBy(actor: Actor, id: number): Promise<Submission> {
    return this.access.require(actor, await this.find(id), 'edit');
  }

  /** For what names people, which is not for every analyst to see. */
  async joinedBy(actor: Actor, id: number): Promise<Submission> {
    return this.access.require(actor, await this.find(id), 'take-part');
  }

  async ownedBy(actor: Actor, id: number): Promise<Submission> {
    return this.access.require(actor, await this.find(id), 'own');
  }

  /** Their own and those shared with them, the most recently changed first, and how many there are in all. */
  listFor(actor: Actor, skip: number, take: number): Promise<[Submission[], number]> {
    const query = this.store.reader
      .createQueryBuilder(Submission, 's')
      .where('s.ownerId = :id', { id: actor.id })
      .orWhere('s.id IN (SELECT submissionId FROM gr_collaborator WHERE userId = :id)');
    if (actor.role === 'analyst') query.orWhere('s.id IN (SELECT submissionId FROM gr_analyst_opening)');
    return query
      .orderBy({ 's.updatedAt': 'DESC', 's.id': 'DESC' })
      .offset(skip)
      .limit(take)
      .getManyAndCount();
  }
}
