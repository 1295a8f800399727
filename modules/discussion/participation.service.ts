import { Injectable } from '@nestjs/common';
import { WorkflowStore } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import { type Submission, SubmissionAccess, SubmissionService } from '../submissions/index.js';
import type { Actor } from '../web/index.js';
import { Thread } from './threads/thread.entity.js';

/** The way in to a conversation. Someone who may only see the data reads no comments and no names. */
@Injectable()
export class Participation {
  constructor(
    private readonly store: WorkflowStore,
    private readonly finder: SubmissionService,
    private readonly access: SubmissionAccess,
  ) {}

  async submission(actor: Actor, id: number): Promise<Submission> {
    return this.access.require(actor, await this.finder.find(id), 'take-part');
  }

  async thread(
    actor: Actor,
    submissionId: number,
    id: number,
  ): Promise<{ submission: Submission; thread: Thread }> {
    const submission = await this.submission(actor, submissionId);
    const thread = await this.store.reader.findOneBy(Thread, { id, submissionId });
    if (!thread) throw new Refusal('absent', 'This submission has no such thread.');
    return { submission, thread };
  }
}
