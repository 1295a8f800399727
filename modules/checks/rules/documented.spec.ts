import { readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { RULES } from './index.js';

const rows = readFileSync(new URL('../../../docs/rules-and-fixes.md', import.meta.url), 'utf8')
  .split('\n')
  .filter((line) => line.startsWith('|'));

it('has a row in the docs for every rule, with its severity', () => {
  const undocumented = RULES.filter(
    ({ code, severity }) => !rows.some((row) => row.includes(`\`${code}\``) && row.includes(severity)),
  );
  expect(undocumented.map(({ code }) => code)).toEqual([]);
});

it('gives no two rules one code', () => {
  expect(new Set(RULES.map(({ code }) => code)).size).toBe(RULES.length);
});
