import { expect, it } from '@jest/globals';
import { pager } from './pager.js';

it.each([
  [1, 0, { from: 0, to: 0, offset: 0 }],
  [NaN, 25, { from: 1, to: 10, offset: 0, next: '2' }],
  [2, 25, { from: 11, to: 20, offset: 10, previous: '1', next: '3' }],
  [99, 25, { from: 21, to: 25, offset: 20, previous: '2' }],
])('places page %d among %d rows', (page, total, expected) => {
  expect(pager({ page, size: 10, total }, String)).toEqual({ ...expected, total, size: 10 });
});
