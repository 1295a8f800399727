import { expect, it } from '@jest/globals';
import { localPath } from './local-path.js';

it('keeps a path on this site, with its query', () => {
  expect(localPath('/submissions/3?tab=a%20b')).toBe('/submissions/3?tab=a%20b');
});

it.each([
  'https://example.org/a',
  '//example.org/a',
  '/\\example.org/a',
  '/\t/example.org/a',
  '/.//example.org',
  '//',
  'a',
  undefined,
])('goes home instead of to %j', (next) => {
  expect(localPath(next)).toBe('/');
});
