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
      return submission !== null && (await this.access.rightOf(actor, submission)) !== undefined;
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

  /** The most recently changed first, and how many there are in all. */
  ownedBy(actor: Actor, skip: number, take: number): Promise<[Submission[], number]> {
    const order = { updatedAt: 'DESC', id: 'DESC' } as const;
    return this.store.reader.findAndCount(Submission, { where: { ownerId: actor.id }, order, skip, take });
  }
}
