import { Injectable } from '@nestjs/common';
import { effortOf, type FixPreview, previewFixes } from '../../fixes/index.js';
import { StagingStore, SubmissionRepository, SubmissionService, conflict, requireState, TRANSITIONS, UNREAD } from '../../submissions/index.js';
import type { Actor } from '../../web/index.js';
import { TrialService } from './trial.service.js';

/** What fixes would do, without doing it. */
@Injectable()
export class FixPreviewService {
  constructor(
    private readonly finder: SubmissionService,
    private readonly submissions: SubmissionRepository,
    private readonly staged: StagingStore,
    private readonly trials: TrialService,
  ) {}

  async preview(author: Actor, id: number, { revision, fixes }: { revision: number; fixes: readonly unknown[] }, abandoned: AbortSignal): Promise<FixPreview> {
    await this.finder.editableBy(author, id);
    let quick: FixPreview | undefined;
    // A quick one is tried on the staging file itself, so it takes the lock that any writer takes.
    const submission = await this.submissions.change(id, revision, async ({ submission: current }) => {
      requireState(current, TRANSITIONS.stage);
      if (current.unread) throw conflict(current, UNREAD);
      const effort = await this.staged.read(current, (staging) => effortOf(staging, { action: 'fix', author, fixes }));
      if (effort !== 'large') quick = this.staged.write(current, (staging) => previewFixes(staging, fixes));
    });
    return quick ?? this.trials.run(submission, 'preview', fixes, abandoned);
  }
}
