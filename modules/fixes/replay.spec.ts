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

const pheno = 'id,w,h\nS1,1,2\nS2,3,4\nS3,,6\n';
const phenocovar = 'id,description,units\nw,Mass,g\nh,Height,cm\n';
const scale = (...traits: string[]) => ({ type: 'transform-traits', traits, operation: 'scale', by: 1000 });
const inMg = { type: 'set-trait-field', trait: 'w', field: 'units', value: 'mg' };
const corrected = { 'pheno.csv': pheno.replace('S2,3', 'S2,5') };

describe('a transform that conflicts', () => {
  it.each([
    [inMg],
    [{ type: 'set-field-values', field: 'units', values: [['w', 'mg']] }],
    [{ type: 'replace-text', field: 'units', find: 'g', replace: 'mg' }],
    [{ type: 'set-trait-field', trait: 'w', field: 'description', value: 'Mass [mg]' }],
    [{ type: 'set-value', trait: 'w', sample: 'S3', value: 2000 }],
  ])('holds back a later fix that is on its scale: %j', async (later) => {
    for (const steps of [[[scale('w'), later]], [[scale('w')], [later]]]) {
      const submission = await stage(bundleOf({ pheno, phenocovar }));
      for (const step of steps) await submission.fix(...step);
      await submission.upload(corrected);
      await submission.undo();
      await submission.redo();
      await submission.takeSuggestion('fix.conflict');
      expect(submission.cells().w).toEqual({ S1: 1, S2: 5 });
      expect(submission.fields('w')).toEqual({ description: 'Mass', units: 'g' });
    }
  });

  it('holds back units that were filled in wherever they lacked', async () => {
    const submission = await stage(bundleOf({ pheno }));
    await submission.fix(scale('w'), { type: 'fill-field', field: 'units', value: 'mg' });
    await submission.upload(corrected);
    expect(submission.fields('w')).toEqual({});
  });

  it('says which units an earlier fix has left on the untransformed values', async () => {
    const submission = await stage(bundleOf({ pheno, phenocovar }));
    await submission.fix(inMg, scale('w'));
    await submission.upload(corrected);
    expect(submission.issue('fix.conflict')?.examples[0]?.message).toContain('that they are in “mg”');
  });

  it.each([1, 2])('is applied again with its units, starting from answer %d', async (first) => {
    const submission = await stage(bundleOf({ pheno, phenocovar }));
    await submission.fix(scale('w'), inMg);
    await submission.fix({ type: 'rename-trait', from: 'w', to: 'mass' });
    await submission.upload(corrected);
    await submission.takeSuggestion('fix.conflict', first);
    await submission.takeSuggestion('fix.conflict', 1);
    await submission.upload({});
    expect(submission.cells().mass).toEqual({ S1: 1000, S2: 5000 });
    expect([submission.fields('mass').units, submission.issue('fix.conflict')]).toEqual(['mg', undefined]);
  });

  it('asks again about a trait that the first answer did not cover, and about that one only', async () => {
    const submission = await stage(bundleOf({ pheno, phenocovar }));
    await submission.fix(scale('w', 'h'));
    await submission.upload(corrected);
    await submission.takeSuggestion('fix.conflict', 1);
    await submission.upload({ 'pheno.csv': 'id,w,h\nS1,1,2\nS2,5,4\nS3,,7\n' });
    expect(submission.issue('fix.conflict')?.count).toBe(1);
    await submission.takeSuggestion('fix.conflict', 1);
    await submission.upload({});
    expect(submission.cells()).toEqual({ w: { S1: 1000, S2: 5000 }, h: { S1: 2000, S2: 4000, S3: 7000 } });
    expect(submission.issue('fix.conflict')).toBeUndefined();
  });
});

describe('a name that the files have corrected too', () => {
  it('still gets the fixes that were made under the old name', async () => {
    const submission = await stage(bundleOf({ pheno, phenocovar }));
    await submission.fix(scale('w'));
    await submission.fix({ type: 'rename-trait', from: 'w', to: 'mass' });
    await submission.fix({ ...inMg, trait: 'mass' });
    await submission.upload(
      bundleOf({ pheno: pheno.replace('w', 'mass'), phenocovar: phenocovar.replace('w', 'mass') }),
    );
    const right = [{ S1: 1000, S2: 3000 }, 'mg'];
    expect([submission.cells().mass, submission.fields('mass').units]).toEqual(right);
    for (const action of ['undo', 'undo', 'undo', 'redo', 'redo', 'redo'] as const)
      await submission[action]();
    expect([submission.cells().mass, submission.fields('mass').units]).toEqual(right);
  });

  it.each([[{ type: 'rename-sample', from: '1', to: 'BXD1' }], [{ type: 'prefix-samples', prefix: 'BXD' }]])(
    'keeps a corrected cell after %j',
    async (rename) => {
      const submission = await stage({ 't.csv': 'id,w\n1,215\n' });
      await submission.fix({ type: 'set-value', trait: 'w', sample: '1', value: 21.5 }, rename);
      await submission.upload({ 't.csv': 'id,w\nBXD1,215\n' });
      expect(submission.cells().w).toEqual({ BXD1: 21.5 });
    },
  );
});

describe('one of two namesakes', () => {
  const second = (name: string) => ({ name, occurrence: 2 });
  const [rows, sortedRows] = ['id,w,h\nS1,1,\nS1,3,\n', 'id,w,h\nS1,3,\nS1,1,\n'];
  const [columns, sortedColumns] = ['id,w,w\nS1,1,2\n', 'id,w,w\nS1,2,1\n'];

  it.each([
    [{ type: 'rename-sample', from: second('S1'), to: 'S2' }, rows, sortedRows],
    [{ type: 'set-value', trait: 'h', sample: second('S1'), value: 9 }, rows, sortedRows],
    [{ type: 'set-sample-field', sample: second('S1'), field: 'sex', value: 'male' }, rows, sortedRows],
    [{ type: 'rename-trait', from: second('w'), to: 'h' }, columns, sortedColumns],
    [{ ...inMg, trait: second('w') }, columns, sortedColumns],
  ])('is not taken for the other in a file that was sorted: %j', async (fix, text, sorted) => {
    const submission = await stage({ 't.csv': text });
    await submission.fix(fix);
    await submission.upload({});
    expect(submission.issue('fix.conflict')).toBeUndefined();
    await submission.upload({ 't.csv': sorted });
    expect(submission.issue('fix.conflict')?.count).toBe(1);
    expect(submission.snapshot().samples).toEqual((await stage({ 't.csv': sorted })).snapshot().samples);
  });
});

describe('a decimal mark that was chosen', () => {
  it('is asked about again when the file comes back with the other one', async () => {
    const submission = await stage({ 't.csv': 'id;w\nS1;7,123\nS2;8,456\n' });
    await submission.takeSuggestion('file.decimal-mark');
    expect([submission.cells().w?.S1, submission.issue('file.decimal-mark')]).toEqual([7.123, undefined]);
    await submission.upload({ 't.csv': 'id,w\nS1,7.123\nS2,8.456\n' });
    expect(submission.rules('error')).toContain('file.decimal-mark');
    await submission.takeSuggestion('file.decimal-mark');
    expect([submission.cells().w?.S1, submission.issue('file.decimal-mark')]).toEqual([7.123, undefined]);
  });
});
