import { describe, expect, it } from '@jest/globals';
import { bundleOf, stage } from '../../test/support/staged.js';
import { FixLog } from './fix-log.js';

const pheno = 'id,weight,length\nS1,21.5,0\nS2,n/a,9\n';
const phenocovar = 'id,description\nweight,Body weight [g]\nlength,Tail length\n';
const files = bundleOf({ pheno, phenocovar });
const setWeight = (value: number | null, sample = 'S1') => ({
  type: 'set-value',
  trait: 'weight',
  sample,
  value,
});

describe('a step of fixes', () => {
  it('keeps zero apart from missing', async () => {
    const staged = await stage(files);
    await staged.fix(setWeight(0, 'S2'), setWeight(null));
    expect(staged.cells()).toEqual({ weight: { S2: 0 }, length: { S1: 0, S2: 9 } });
    expect(staged.report().counts.values).toBe(3);
  });

  it('says what it changed', async () => {
    const step = await (await stage(files)).fix(setWeight(20));
    expect(step).toMatchObject({
      description: 'Set the value of “weight” for “S1” to 20',
      changes: { count: 1, examples: [{ trait: 'weight', sample: 'S1', before: 21.5, after: 20 }] },
    });
  });

  it.each([
    [setWeight(1, 'S9'), /Fix 2 of 2: This submission has no sample “S9”/],
    [{ ...setWeight(1), value: '1' }, /Fix 2 of 2: set-value cannot be read \(value:/],
    [{ type: 'set-value', trait: 'weight', sample: 'S1' }, /value:/],
    [{ type: 'polish' }, /no type of fix “polish”/],
    [null, /A fix needs a type/],
    [{ type: 'rename-sample', from: 'S1', to: 's2' }, /already has a sample named “s2”/],
    [{ type: 'read-as', file: 'pheno.csv', transposed: true }, /without other types of fix/],
  ])('is refused whole for %j', async (fix, message) => {
    const staged = await stage(files);
    const before = staged.snapshot();
    await expect(staged.fix(setWeight(5), fix)).rejects.toThrow(message);
    expect(staged.snapshot()).toEqual(before);
    expect(new FixLog(staged.staging).steps()).toEqual([]);
  });

  it('must say which of two namesakes it means', async () => {
    const staged = await stage(bundleOf({ pheno: 'id,weight\nS1,1\nS1,2\n' }));
    await expect(staged.fix(setWeight(3))).rejects.toThrow(/occurs 2 times/);
    await staged.fix({ type: 'rename-sample', from: { name: 'S1', occurrence: 2 }, to: 'S2' });
    expect(staged.cells()).toEqual({ weight: { S1: 1, S2: 2 } });
  });

  it('takes units from brackets, and invents none', async () => {
    const staged = await stage(files);
    await staged.takeSuggestion('trait.units-missing');
    expect([staged.fields('weight').units, staged.fields('length').units]).toEqual(['g', undefined]);
    await staged.takeSuggestion('trait.units-missing');
    expect([staged.fields('weight').units, staged.issue('trait.units-unknown')?.count]).toEqual(['g', 1]);
  });

  it('treats names such as __proto__ as text', async () => {
    const staged = await stage(files);
    await staged.fix({ type: 'set-trait-field', trait: 'weight', field: '__proto__', value: 'x' });
    expect(staged.staging.features.named('trait', 'weight')[0]?.fields.get('__proto__')).toBe('x');
  });
});

describe('undo and redo', () => {
  it('walk back and forth, until a new step discards what was undone', async () => {
    const staged = await stage(files);
    await staged.fix(setWeight(1));
    await staged.fix(setWeight(2));
    await staged.undo();
    await staged.undo();
    await expect(staged.undo()).rejects.toThrow('There is nothing to undo.');
    await staged.redo();
    expect(staged.cells().weight).toMatchObject({ S1: 1 });
    await staged.fix(setWeight(3));
    await expect(staged.redo()).rejects.toThrow('There is nothing to redo.');
    expect(new FixLog(staged.staging).steps().map(({ state }) => state)).toEqual([
      'applied',
      'discarded',
      'applied',
    ]);
  });

  it('cover a change to how a file is read', async () => {
    const staged = await stage({ 'values.csv': 'id,S1,S2\nweight,1,2\n' });
    await staged.fix({ type: 'read-as', file: 'values.csv', transposed: true });
    expect(staged.cells()).toEqual({ weight: { S1: 1, S2: 2 } });
    await staged.undo();
    expect(staged.cells()).toEqual({ S1: { weight: 1 }, S2: { weight: 2 } });
    await staged.redo();
    expect(staged.cells()).toEqual({ weight: { S1: 1, S2: 2 } });
  });
});

describe('a replay on corrected files', () => {
  it.each([
    ['applied', 'id,length,weight\nS2,9,1\nS1,0,21.5\n', 20],
    ['unneeded', 'id,weight\nS1,20\n', 20],
    ['unneeded', 'id,weight\nS2,1\n', undefined],
    ['conflict', 'id,weight\nS1,33\n', 33],
  ])('reports a fix as %s for %j', async (outcome, corrected, value) => {
    const staged = await stage(files);
    await staged.fix(setWeight(20));
    await staged.upload({ 'pheno.csv': corrected });
    expect(new FixLog(staged.staging).fixes(1)).toMatchObject([{ outcome, before: [[21.5]] }]);
    expect(staged.cells().weight?.S1).toBe(value);
    expect(staged.issue('fix.conflict') !== undefined).toBe(outcome === 'conflict');
  });

  it.each([
    [0, 33],
    [1, 20],
  ])('asks about a conflict, and remembers answer %d through the next upload', async (answer, value) => {
    const staged = await stage(files);
    await staged.fix(setWeight(20));
    await staged.upload({ 'pheno.csv': 'id,weight\nS1,33\n' });
    expect(staged.issue('fix.conflict')?.examples).toMatchObject([
      { line: 2, column: 2, message: expect.stringContaining('now have 33 there, where they had 21.5') },
    ]);
    await staged.takeSuggestion('fix.conflict', answer);
    await staged.upload({});
    expect([staged.cells().weight?.S1, staged.issue('fix.conflict')]).toEqual([value, undefined]);
  });

  it('drops only the traits whose values are still what they were', async () => {
    const staged = await stage(files);
    await staged.fix({ type: 'drop-traits', traits: ['weight', 'length'] });
    await staged.upload({ 'pheno.csv': pheno.replace('n/a', '22') });
    expect(staged.cells()).toEqual({ weight: { S1: 21.5, S2: 22 } });
    expect(staged.issue('fix.conflict')?.count).toBe(1);
  });
});
