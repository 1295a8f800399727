import { Injectable } from '@nestjs/common';
import type { Actor } from '../../accounts/index.js';
import { WorkflowStore } from '../../database/index.js';
import { Refusal } from '../../refusal/index.js';
import { type Submission, SubmissionService } from '../../submissions/index.js';
import { UploadToken } from './upload-token.entity.js';

/** A token names content and is no credential: it leads only to the asker's own upload. */
@Injectable()
export class UploadTokens {
  constructor(
    private readonly store: WorkflowStore,
    private readonly submissions: SubmissionService,
  ) {}

  find(actor: Actor, token: string): Promise<UploadToken | null> {
    return this.store.reader.findOneBy(UploadToken, { userId: actor.id, token: token.toLowerCase() });
  }

  async submissionOf(actor: Actor, token: string): Promise<Submission> {
    const found = await this.find(actor, token);
    if (found) return this.submissions.visibleTo(actor, found.submissionId);
    throw new Refusal(
      'absent',
      'You have no upload with this token. Use the token that /api/metadata/upload gave you.',
    );
  }
}
