import { Injectable, type OnModuleInit } from '@nestjs/common';
import { In } from 'typeorm';
import { CURATING_ROLES, UserService } from '../accounts/index.js';
import { WorkflowStore } from '../database/index.js';
import { Submission } from '../submissions/index.js';
import { Navigation } from '../web/index.js';

export interface QueueEntry {
  submission: Submission;
  submitter: string;
}

@Injectable()
export class QueueService implements OnModuleInit {
  constructor(
    private readonly store: WorkflowStore,
    private readonly users: UserService,
    private readonly navigation: Navigation,
  ) {}

  onModuleInit(): void {
    const badge = (): Promise<number> => this.store.reader.countBy(Submission, { state: 'in-review' });
    this.navigation.add({ label: 'Review', href: '/review', order: 20, roles: CURATING_ROLES, badge });
  }

  /** What has waited longest comes first. */
  async waiting(): Promise<QueueEntry[]> {
    const where = { state: In(['in-review', 'promoting']) };
    const submissions = await this.store.reader.find(Submission, { where, order: { submittedAt: 'ASC' } });
    const names = await this.users.names(submissions.map(({ ownerId }) => ownerId));
    return submissions.map((submission) => ({ submission, submitter: names.get(submission.ownerId) ?? '' }));
  }
}
