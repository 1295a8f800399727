import { expect } from '@jest/globals';
import { checkAll } from '../../modules/checks/index.js';
import type { Staged } from './staged.js';

export type Cell = string | number;
export type Where = [file: string | undefined, line?: number, column?: number];

/** Numbers from 0 to 1 that are the same on every run. */
export function seeded(seed: number) {
  let state = seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** A table of features `f1…` in rows by samples `S1…`. `cell` counts from 1 too. */
export function matrix(features: number, samples: number, cell: (feature: number, sample: number) => Cell) {
  const upTo = (count: number) => Array.from({ length: count }, (_, at) => at + 1);
  const header = ['id', ...upTo(samples).map((sample) => `S${sample}`)];
  const rows = upTo(features).map((feature) => [
    `f${feature}`,
    ...upTo(samples).map((sample) => cell(feature, sample)),
  ]);
  return [header, ...rows].map((row) => `${row.join(',')}\n`).join('');
}

export function firstPlace(staged: Staged, rule: string): Where | undefined {
  const example = staged.issue(rule)?.examples[0];
  return example && [example.file, example.line, example.column];
}

/** Takes the first suggestion of the first error until there is none. */
export async function mendErrors(staged: Staged) {
  for (let step = 0; step < 12; step++) {
    const [rule] = staged.rules('error');
    if (rule === undefined) return;
    await staged.takeSuggestion(rule);
  }
}

export function expectSameAsFreshCheck(staged: Staged) {
  const incremental = staged.report();
  checkAll(staged.staging);
  expect(incremental).toEqual(staged.report());
}
