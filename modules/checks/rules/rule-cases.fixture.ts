import { expect, it } from '@jest/globals';
import { expectSameAsFreshCheck, firstPlace, type Where } from '../../../test/support/rule-testing.js';
import type { Staged, StageOptions } from '../../../test/support/staged.js';

/** How one case differs from a sound submission. */
export interface Case extends StageOptions {
  tables?: Record<string, string>;
  control?: object;
}
export type Firing = [rule: string, Case, Where, count?: number];
export type Quiet = [rule: string, when: string, Case];

/** For specs: a test for each case in which a rule must fire, and for each in which it must not. */
export function itJudges(staged: (given: Case) => Promise<Staged>, firing: Firing[], quiet: Quiet[]): void {
  it.each(firing.map(([rule, given, where, count = 1]) => ({ rule, given, where, count })))(
    'locate $rule (case $#), which its first suggestion settles',
    async ({ rule, given, where: [file, line, column], count }) => {
      const submission = await staged(given);
      expect(submission.issue(rule)?.count).toBe(count);
      expect(firstPlace(submission, rule)).toEqual([file, line, column]);
      if (submission.issue(rule)?.suggestions.length === 0) return;
      await submission.takeSuggestion(rule);
      expect(submission.issue(rule)).toBeUndefined();
      expectSameAsFreshCheck(submission);
    },
  );

  it.each(quiet)('do not report %s when %s', async (rule, _when, given) => {
    expect((await staged(given)).issue(rule)).toBeUndefined();
  });
}
