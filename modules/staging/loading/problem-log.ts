import type { ReadingRule } from '../../formats/index.js';
import { formatCount } from '../../words/index.js';
import type { StagedProblem } from '../model.js';
import type { Staging } from '../staging.js';

/** Of the 1,000 problems that a rule may keep, ten are held back to stand for the rest, one for each role. */
const KEPT_SINGLY = 990;

/** Keeps the problems of a load, but no more of one rule than a person could look through. */
export class ProblemLog {
  private readonly counts = new Map<ReadingRule, number>();
  /** By rule and role: the role decides whether a problem blocks, so one must not hide behind another. */
  private readonly overflow = new Map<string, { first: StagedProblem; count: number }>();

  constructor(private readonly staging: Staging) {}

  add(problem: StagedProblem): void {
    const count = (this.counts.get(problem.rule) ?? 0) + 1;
    this.counts.set(problem.rule, count);
    if (count <= KEPT_SINGLY) {
      this.staging.sources.addProblem(problem);
      return;
    }
    const key = `${problem.rule} ${problem.role ?? ''}`;
    const rest = this.overflow.get(key);
    if (rest) rest.count++;
    else this.overflow.set(key, { first: problem, count: 1 });
  }

  finish(): void {
    for (const { first, count } of this.overflow.values()) {
      // It stands for many rows, so dropping its own row must not end it.
      const { featureId, sampleId, ...shared } = first;
      const message = `${first.message} There are ${formatCount(count - 1)} more like it.`;
      this.staging.sources.addProblem(count === 1 ? first : { ...shared, message, count });
    }
  }
}
