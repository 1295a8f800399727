import { Injectable } from '@nestjs/common';
import { effortOf, type FixPreview, type SheetPreview } from '../../fixes/index.js';
import type { InputFile } from '../../formats/index.js';
import { Refusal } from '../../refusal/index.js';
import { Settings } from '../../settings/index.js';
import {
  conflict,
  type FixesInput,
  requireState,
  StagingStore,
  type Submission,
  SubmissionRepository,
  SubmissionService,
  TRANSITIONS,
  UNREAD,
} from '../../submissions/index.js';
import type { Actor } from '../../web/index.js';
import { type TaskResult, TRIAL_TASKS } from './trial-tasks.js';
import { TrialService } from './trial.service.js';

/** A sheet's fixes come back in a form, which must fit the limit on a request's body. */
const MOST_ENCODED_FIX_BYTES = 19_000_000;

/** The revision that a trial is meant for, and the states in which it may be made. */
interface Occasion {
  id: number;
  revision: number;
  allowed: Parameters<typeof requireState>[1];
}

/** What fixes would do, without doing it. */
@Injectable()
export class FixPreviewService {
  constructor(
    private readonly settings: Settings,
    private readonly finder: SubmissionService,
    private readonly submissions: SubmissionRepository,
    private readonly staged: StagingStore,
    private readonly trials: TrialService,
  ) {}

  async ofFixes(
    author: Actor,
    id: number,
    { revision, fixes }: FixesInput,
    abandoned: AbortSignal,
  ): Promise<FixPreview> {
    await this.finder.editableBy(author, id);
    return this.tryOut('preview', { id, revision, allowed: TRANSITIONS.stage }, { author, fixes }, abandoned);
  }

  /** Applies the fixes and takes them back. The caller has settled that their author may. */
  async tryOut<Task extends 'preview' | 'rehearsal'>(
    task: Task,
    occasion: Occasion,
    { author, fixes }: { author: Actor; fixes: readonly unknown[] },
    abandoned: AbortSignal,
  ): Promise<TaskResult<Task>> {
    let quick: TaskResult<Task> | undefined;
    // A quick one is tried on the staging file itself, so it needs the lock that any writer takes.
    const submission = await this.whileLocked(occasion, async (locked) => {
      const effort = await this.staged.read(locked, (staging) =>
        effortOf(staging, { action: 'fix', author, fixes }),
      );
      if (effort === 'large') return;
      quick = this.staged.write(locked, (staging) => TRIAL_TASKS[task](staging, fixes)) as TaskResult<Task>;
    });
    return quick ?? this.trials.run<Task>(submission, task, fixes, abandoned);
  }

  /** Never in this process: a small workbook can unpack to a large table. */
  async ofSheet(
    actor: Actor,
    id: number,
    { revision, file }: { revision: number; file: InputFile },
    abandoned: AbortSignal,
  ): Promise<SheetPreview> {
    await this.finder.editableBy(actor, id);
    const submission = await this.whileLocked({ id, revision, allowed: TRANSITIONS.stage });
    const preview = await this.trials.run(
      submission,
      'sheet',
      { file, limits: this.settings.readingLimits },
      abandoned,
    );
    if (encodeURIComponent(JSON.stringify(preview.fixes)).length > MOST_ENCODED_FIX_BYTES) {
      throw new Refusal(
        'over-limit',
        'This sheet changes too much for one step. Upload its rows in parts, or add it to the files as trait metadata.',
      );
    }
    return preview;
  }

  /** Refuses just as an edit would. */
  private whileLocked(
    { id, revision, allowed }: Occasion,
    work?: (submission: Submission) => Promise<void>,
  ): Promise<Submission> {
    return this.submissions.change(id, revision, async ({ submission }) => {
      requireState(submission, allowed);
      if (submission.unread) throw conflict(submission, UNREAD);
      await work?.(submission);
    });
  }
}
