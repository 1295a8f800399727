import { expect, it } from '@jest/globals';
import { nearestNames } from './nearest-names.js';

it.each([
  ['BXD-01', ['BXD2', 'BXD1', 'LXS'], ['BXD1', 'BXD2']],
  ['hipocampus', ['hippocampus', 'hypothalamus'], ['hippocampus']],
  ['brain', ['whole brain', 'liver'], ['whole brain']],
  ['rat', ['rice', 'mouse'], []],
  ['--', ['++'], []],
])('finds what %s may be another spelling of', (name, candidates, nearest) => {
  expect(nearestNames(name, candidates)).toEqual(nearest);
});
