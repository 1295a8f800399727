import { type Paging, paging, rowsOn, type WithIsoTime, withIsoTime } from '../../web/index.js';
import type { RoundChanges } from '../changes/changes.service.js';
import type { ReviewedStep } from './fix-review.service.js';
import type { Review } from './review.service.js';

export interface ReviewDto extends Omit<Review, 'fixes' | 'changes'> {
  /** The steps that are in force, newest first, each with its first changes. */
  fixes: { steps: ReviewedStep[]; changeCount: number } & Paging;
  /** What has changed since an earlier round. */
  changes?: Omit<RoundChanges, 'since'> & { since: WithIsoTime<RoundChanges['since']> };
}

export function reviewDto({ fixes, changes, ...review }: Review, page?: number): ReviewDto {
  const { steps, changeCount, pager } = fixes;
  return {
    ...review,
    fixes: { steps: rowsOn(steps, pager, page), changeCount, ...paging(pager, page) },
    changes: changes && { ...changes, since: withIsoTime(changes.since) },
  };
}

export type ReviewedStepDto = Omit<ReviewedStep, 'more'> & Pick<Paging, 'next'>;

export function reviewedStepDto({ more, ...step }: ReviewedStep, page = 1): ReviewedStepDto {
  return { ...step, next: more ? page + 1 : undefined };
}
