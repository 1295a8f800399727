import { Injectable } from '@nestjs/common';
import {
  describeFix,
  FixLog,
  type Outcome,
  type ReplaySummary,
  replaySummary,
  type Step,
} from '../../fixes/index.js';
import { Refusal } from '../../refusal/index.js';
import type { Staging } from '../../staging/index.js';
import { StagingStore, type Submission } from '../../submissions/index.js';
import { type Pager, pager } from '../../web/index.js';

const [STEPS_PER_PAGE, FIXES_PER_PAGE] = [20, 100];

export interface HistoryPage {
  /** Newest first. */
  steps: Step[];
  pager: Pager;
  /** The steps that undo and redo would act on. */
  undo?: Pick<Step, 'id' | 'description'>;
  redo?: Pick<Step, 'id' | 'description'>;
  replay?: ReplaySummary;
}

interface FixEntry {
  type: string;
  description: string;
  /** How it fared when it was last replayed. */
  outcome?: Outcome;
  /** Why it was not applied, while that conflict is open. */
  conflict?: string;
}

export interface StepPage {
  step: Step;
  fixes: FixEntry[];
  pager: Pager;
}

function linkTo(page: number): string {
  return `?page=${page}`;
}

function brief(step: Step | undefined): HistoryPage['undo'] {
  return step && { id: step.id, description: step.description };
}

function entriesOf(staging: Staging, step: Step, skip: number): FixEntry[] {
  const conflicts = new Map(staging.settings.get('conflicts')?.map(({ id, message }) => [id, message]));
  return new FixLog(staging).fixes(step.id, { skip, limit: FIXES_PER_PAGE }).map(({ fix, outcome }, at) => ({
    type: fix.type,
    description: describeFix(fix),
    outcome: step.outcomes && outcome,
    conflict: conflicts.get(`${step.id}.${skip + at}`),
  }));
}

/** Reads a submission's fix log, a page at a time. The caller has checked who may see it. */
@Injectable()
export class HistoryService {
  constructor(private readonly staged: StagingStore) {}

  page(submission: Submission, page = 1): Promise<HistoryPage> {
    return this.staged.read(submission, (staging) => {
      const log = new FixLog(staging);
      // Steps are numbered from 1 and never removed.
      const total = log.page(1)[0]?.id ?? 0;
      const shown = pager({ page, size: STEPS_PER_PAGE, total }, linkTo);
      return {
        steps: log.page(STEPS_PER_PAGE, total - shown.offset + 1),
        pager: shown,
        undo: brief(log.nextToUndo()),
        redo: brief(log.nextToRedo()),
        replay: replaySummary(staging),
      };
    });
  }

  step(submission: Submission, stepId: number, page = 1): Promise<StepPage> {
    return this.staged.read(submission, (staging) => {
      const step = new FixLog(staging).step(stepId);
      if (!step) throw new Refusal('absent', `This submission’s history has no step ${stepId}.`);
      const shown = pager({ page, size: FIXES_PER_PAGE, total: step.fixCount }, linkTo);
      return { step, fixes: entriesOf(staging, step, shown.offset), pager: shown };
    });
  }

  /** How the fixes fared when the files were last read, if there were any. */
  async replaySummary(submission: Submission): Promise<ReplaySummary | undefined> {
    return submission.stagingFile === null ? undefined : this.staged.read(submission, replaySummary);
  }
}
