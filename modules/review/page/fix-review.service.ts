import { Injectable } from '@nestjs/common';
import { FixLog, type Step } from '../../fixes/index.js';
import { Refusal } from '../../refusal/index.js';
import { StagingStore, type Submission } from '../../submissions/index.js';
import { type Pager, pager } from '../../web/index.js';
import { type LocatedChange, StepChanges } from './step-changes.js';

const STEPS_PER_PAGE = 10;
const CHANGES_PER_STEP = 5;
const CHANGES_PER_PAGE = 200;
/** A page is reached by working through those before it, which a request can afford only so far. */
export const LAST_PAGE_OF_CHANGES = 50;

export interface ReviewedStep extends Omit<Step, 'changes'> {
  changes: LocatedChange[];
  /** As the history counts them. */
  changeCount: number;
  more: boolean;
}

export interface ReviewedSteps {
  steps: ReviewedStep[];
  pager: Pager;
  changeCount: number;
}

function reviewed(step: Step, changes: LocatedChange[], most: number): ReviewedStep {
  return {
    ...step,
    changeCount: step.changes.count,
    changes: changes.slice(0, most),
    more: changes.length > most,
  };
}

/** The fixes that are in force, against the files as they were uploaded. */
@Injectable()
export class FixReview {
  constructor(private readonly staged: StagingStore) {}

  /** Newest first, each with its first changes. */
  steps(submission: Submission, page: number, linkTo: (page: number) => string): Promise<ReviewedSteps> {
    return this.staged.read(submission, (staging) => {
      const applied = new FixLog(staging).steps().filter(({ state }) => state === 'applied');
      const paging = pager({ page, size: STEPS_PER_PAGE, total: applied.length }, linkTo);
      return {
        steps: applied
          .reverse()
          .slice(paging.offset, paging.to)
          .map((step) =>
            reviewed(
              step,
              new StepChanges(staging, step.id).slice(0, CHANGES_PER_STEP + 1),
              CHANGES_PER_STEP,
            ),
          ),
        pager: paging,
        changeCount: applied.reduce((sum, { changes }) => sum + changes.count, 0),
      };
    });
  }

  async step(submission: Submission, id: number, page = 1): Promise<ReviewedStep> {
    if (page > LAST_PAGE_OF_CHANGES) {
      const message = `Only ${LAST_PAGE_OF_CHANGES} pages of a step can be listed. Compare an export with the original files.`;
      throw new Refusal('malformed', message, { field: 'page' });
    }
    return this.staged.read(submission, (staging) => {
      const step = new FixLog(staging).step(id);
      if (step?.state !== 'applied')
        throw new Refusal('absent', `This submission has no step ${id} in force.`);
      const changes = new StepChanges(staging, id).slice(
        (page - 1) * CHANGES_PER_PAGE,
        page * CHANGES_PER_PAGE + 1,
      );
      return reviewed(step, changes, CHANGES_PER_PAGE);
    });
  }
}
