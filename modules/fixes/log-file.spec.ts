import { readFileSync } from 'node:fs';
import { describe, expect, it } from '@jest/globals';
import { z } from 'zod';
import { author, bundleOf, stage } from '../../test/support/staged.js';
import { FIX_TYPES, FixLog, logFileText, readLogFile, replaySummary } from './index.js';

const files = { 'values.csv': 'id,S1,S2\nweight,1,n/a\nlength,3,4\n' };
const setValue = (trait: string, value: number) => ({ type: 'set-value', trait, sample: 'S1', value });

async function downloadedLog() {
  const staged = await stage(files);
  await staged.fix({ type: 'read-as', file: 'values.csv', transposed: true });
  await staged.fix(
    { type: 'map-token', token: 'n/a', value: null },
    setValue('weight', 10),
    setValue('length', 30),
  );
  await staged.fix(setValue('weight', 99));
  await staged.undo();
  return [...logFileText(staged.staging)].join('');
}

describe('a downloaded fix log', () => {
  it('has the applied steps, and nobody’s address', async () => {
    const text = await downloadedLog();
    expect(JSON.parse(text)).toMatchObject({ format: 'greenroom-fix-log', version: 1, steps: [{}, {}] });
    expect(text).not.toContain('@');
  });

  it('is one step of another submission, even where it changes how files are read', async () => {
    const other = await stage({ 'values.csv': 'id,S1,S2\nweight,1,2\nlength,5,4\n' });
    const before = other.snapshot();
    await other.edit({ action: 'import', author, fixes: readLogFile(await downloadedLog()) });
    const imported = other.snapshot();
    expect(other.cells()).toEqual({ weight: { S1: 10, S2: 2 }, length: { S1: 5, S2: 4 } });
    expect(new FixLog(other.staging).fixes(1).map(({ outcome }) => outcome)).toEqual([
      'applied',
      'unneeded',
      'applied',
      'conflict',
    ]);
    await other.undo();
    expect(other.snapshot()).toEqual(before);
    await other.redo();
    expect(other.snapshot()).toEqual(imported);
  });

  const logOf = (fix: unknown, before: unknown = []) =>
    JSON.stringify({
      format: 'greenroom-fix-log',
      version: 1,
      steps: [{ fixes: [{ fix, before, after: [] }] }],
    });
  it.each([
    ['{"format":', 'not JSON'],
    ['[]', 'not a Greenroom fix log'],
    ['{"format":"greenroom-fix-log","version":2}', 'of version 2'],
    ['{"format":"greenroom-fix-log","version":1,"steps":[]}', 'no fixes in it'],
    [logOf(setValue('weight', 1), {}), 'damaged at steps.0.fixes.0.before'],
    [logOf({ type: 'polish' }), 'Step 1, fix 1 of the fix log: There is no type of fix “polish”'],
    [logOf({ type: 'drop-traits', traits: { flaggedBy: 'value.not-numeric' } }), 'must name its targets'],
  ])('is refused as %s', (text, message) => {
    expect(() => readLogFile(text)).toThrow(message);
  });
});

describe('the summary of a replay', () => {
  it('counts each outcome, and the conflicts that are still open', async () => {
    const staged = await stage(bundleOf({ pheno: 'id,a,b,c\nS1,1,1,1\n' }));
    await staged.fix(setValue('a', 2), setValue('b', 2), setValue('c', 2));
    expect(replaySummary(staged.staging)).toBeUndefined();
    await staged.upload({ 'pheno.csv': 'id,a,b,c\nS1,1,2,3\n' });
    expect(replaySummary(staged.staging)).toMatchObject({
      open: 1,
      sentence: expect.stringContaining(
        '3 fixes were replayed: 1 applied, 1 no longer needed and 1 in conflict',
      ),
    });
    await staged.takeSuggestion('fix.conflict');
    expect(replaySummary(staged.staging)?.open).toBe(0);
  });
});

describe('docs/rules-and-fixes.md', () => {
  const rows = readFileSync(new URL('../../docs/rules-and-fixes.md', import.meta.url), 'utf8')
    .split('\n')
    .map((line) => line.split('|').map((cell) => cell.trim()));

  it.each(FIX_TYPES.map((each) => [each.type, each.schema] as const))(
    'lists %s with its parameters',
    (type, schema) => {
      const { properties = {}, required = [] } = z.toJSONSchema(schema, {
        io: 'input',
        unrepresentable: 'any',
      });
      const parameters = Object.keys(properties).map((name) => (required.includes(name) ? name : `${name}?`));
      const listed = rows.find((cells) => cells[1]?.includes(`\`${type}\``))?.[2];
      expect(listed?.match(/(?<=`)[\w?]+(?=`)/g) ?? (listed === 'none' ? [] : undefined)).toEqual(parameters);
    },
  );
});
