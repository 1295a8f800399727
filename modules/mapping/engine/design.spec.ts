import { describe, expect, it } from '@jest/globals';
import type { Cell } from '../../staging/index.js';
import { designOf } from './design.js';

const GENOTYPED = Array.from({ length: 12 }, (_, at) => `BXD${at + 1}`);
const VALUES = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 0];

function design(values: Cell[], covariates: Record<string, Cell[]> = {}, samples = GENOTYPED) {
  const columns = Object.entries(covariates).map(([name, cells]) => ({ name, values: cells }));
  return designOf({ samples, trait: { name: 'weight', values }, covariates: columns }, GENOTYPED);
}

describe('the design of a mapping', () => {
  it('matches samples by name, keeps zeros, and reports those left out', () => {
    const samples = ['bxd12', 'BXD01', 'CXB1', 'BXD2', 'BXD2', ...GENOTYPED.slice(2, 11)];
    const { used, trait, leftOut } = design(
      [0, 1, 2, 3, 4, 'ill', null, 7, 8, 9, 10, 11, 12, 13],
      { age: [5, 1, 1, 1, 1, 1, 1, null, 2, 7, 1, 8, 2, 8] },
      samples,
    );
    expect(used.map((at) => GENOTYPED[at])).toEqual([
      'BXD6',
      'BXD7',
      'BXD8',
      'BXD9',
      'BXD10',
      'BXD11',
      'BXD12',
    ]);
    expect(trait).toEqual([8, 9, 10, 11, 12, 13, 0]);
    expect(Object.fromEntries(leftOut.map((each) => [each.reason, each.samples]))).toEqual({
      spelling: ['BXD01'],
      'no-genotypes': ['CXB1'],
      ambiguous: ['BXD2', 'BXD2'],
      'not-numeric': ['BXD3'],
      'no-covariate': ['BXD5'],
    });
    expect(leftOut[0]!.message).toMatch(/“BXD01” for “BXD1”.*Rename them/);
  });

  it('gives a factor a column for each level but the first', () => {
    const { covariates, notes } = design(VALUES, { diet: VALUES.map((_, at) => 'abc'.charAt(at % 3)) });
    expect(covariates.map((column) => column.slice(0, 3).map(Math.sign))).toEqual([
      [-1, 1, -1],
      [-1, -1, 1],
    ]);
    expect(notes[0]).toContain('a factor with 3 levels: “a”, “b” and “c”');
  });

  it.each([
    [
      3,
      [
        'The covariate “batch” was fitted as a quantity. If “0”, “1” and “2” are only labels, put a letter before each.',
      ],
    ],
    [2, []],
    [12, []],
  ])('says of a covariate with %d whole values whether it may be labels', (count, expected) => {
    const { notes } = design(VALUES, { batch: VALUES.map((_, at) => at % count) });
    expect(notes.filter((note) => note.includes('batch'))).toEqual(expected);
  });

  const age = VALUES.map((_, at) => at);
  it.each<[string, () => unknown]>([
    ['Only 3 samples have a value of “weight” and genotypes', () => design([1, 2, 3])],
    [
      '12 samples were left out (“CXB1”',
      () =>
        design(
          VALUES,
          {},
          GENOTYPED.map((name) => name.replace('BXD', 'CXB')),
        ),
    ],
    ['“weight” is 0.1 in all 12 samples', () => design(VALUES.map(() => 0.1))],
    ['“age” is constant', () => design(VALUES, { age: VALUES.map(() => 0.1) })],
    ['“sex” is constant', () => design(VALUES, { sex: VALUES.map(() => 'f') })],
    [
      '“days” is constant or follows from',
      () => design(VALUES, { age, days: age.map((weeks) => 7 * weeks + 1) }),
    ],
    ['explain all of “weight”', () => design(VALUES, { weight: VALUES })],
    ['needs at least 17', () => design(VALUES, { cage: GENOTYPED })],
  ])('refuses plainly: %s', (message, attempt) => {
    expect(attempt).toThrow(message);
  });
});
