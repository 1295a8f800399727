import { describe, expect, it } from '@jest/globals';
import { bundleOf, stage } from '../../test/support/staged.js';

const swap = (of: string, a: string, b: string) =>
  [
    [a, 'spare'],
    [b, a],
    ['spare', b],
  ].map(([from, to]) => ({ type: `rename-${of}`, from, to }));

describe('a swap that is replayed', () => {
  const mixedUp = 'id,w,h\nS1,1,2\nS2,3,4\nS3,5,6\n';

  it.each([
    ['samples', swap('sample', 'S1', 'S2'), 'id,w,h\nS2,1,2\nS1,3,4\nS3,5,6\n', { w: { S2: 1 } }],
    ['traits', swap('trait', 'w', 'h'), 'id,h,w\nS1,1,2\nS2,3,4\nS3,5,6\n', { h: { S1: 1 } }],
  ])('does not swap back %s that the new file has right', async (_, fixes, corrected, right) => {
    for (const steps of [[fixes], fixes.map((fix) => [fix])]) {
      const submission = await stage({ 't.csv': mixedUp });
      for (const step of steps) await submission.fix(...step);
      await submission.upload({ 't.csv': corrected });
      expect(submission.issue('fix.conflict')).toBeDefined();
      expect(submission.cells()).toMatchObject(right);
    }
  });

  it('is made again where the samples are still mixed up', async () => {
    const submission = await stage({ 't.csv': mixedUp });
    await submission.fix(...swap('sample', 'S1', 'S2'));
    await submission.upload({ 't.csv': mixedUp.replace('5,6', '7,8') });
    expect(submission.issue('fix.conflict')).toBeUndefined();
    expect(submission.cells().w).toEqual({ S1: 3, S2: 1, S3: 7 });
  });

  it.each([
    ['are still wrong', 'S1,male\nS2,female\n'],
    ['have been corrected', 'S1,female\nS2,male\n'],
  ])('leaves the right codes in a field where they %s', async (_, rows) => {
    const submission = await stage(bundleOf({ pheno: mixedUp, covar: 'id,sex\nS1,male\nS2,female\n' }));
    const codes = [
      { from: 'male', to: 'female' },
      { from: 'female', to: 'male' },
    ];
    await submission.fix({ type: 'recode-field', of: 'sample', field: 'sex', codes });
    await submission.upload({ 'covar.csv': `id,sex\n${rows}` });
    expect(submission.staging.samples.get(0)?.fields.get('sex')).toBe('female');
    expect(submission.issue('fix.conflict')).toBeUndefined();
  });
});
