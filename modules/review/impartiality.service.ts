import { Injectable } from '@nestjs/common';
import { Settings } from '../settings/index.js';
import { type Submission, SubmissionAccess } from '../submissions/index.js';

/** Nobody approves what they own, may edit or have edited, unless the installation allows it. */
@Injectable()
export class Impartiality {
  constructor(
    private readonly settings: Settings,
    private readonly access: SubmissionAccess,
  ) {}

  async barredFrom(submission: Submission): Promise<number[]> {
    return this.settings.env.GREENROOM_ALLOW_SELF_APPROVAL ? [] : this.access.editorIds(submission);
  }

  async mayApprove(userId: number, submission: Submission): Promise<boolean> {
    return !(await this.barredFrom(submission)).includes(userId);
  }
}
