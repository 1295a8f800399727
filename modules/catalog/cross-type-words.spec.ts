import { expect, it } from '@jest/globals';
import { explainCrossType } from './cross-type-words.js';

it.each([
  ['riset', 'riset (recombinant inbred lines)'],
  ['F2', 'F2 (intercross)'],
  ['riself8', 'riself8 (recombinant inbred lines of 8 founders, by selfing)'],
  ['inbred panel', 'inbred panel'],
])('shows the cross type %s as “%s”', (code, shown) => {
  expect(explainCrossType(code)).toBe(shown);
});
