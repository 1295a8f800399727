import { describe, expect, it } from '@jest/globals';
import { bundleOf, stage } from '../../../test/support/staged.js';
import { FixLog } from '../fix-log.js';
import { increaseBy, multiplyBy, plainDigits, weightedMean } from '../numbers/decimal.js';

const described = 'id,description,units\nweight,Morphology: Body weight [g],g\n';
const tables = {
  pheno: 'id,weight\nS1,21.4\nS2,8\n',
  phenose: 'id,weight\nS1,0.3\nS2,0.8\n',
  phenocovar: described,
};
const transform = (operation: string, more = {}) => ({
  type: 'transform-traits',
  traits: ['weight'],
  operation,
  ...more,
});

describe('decimal arithmetic', () => {
  it.each([
    [multiplyBy(0.1)(21.4), 2.14],
    [multiplyBy(1000)(1.005), 1005],
    [multiplyBy(-3)(1.1e-7), -3.3e-7],
    [multiplyBy(1)(0.1 + 0.2), 0.1 + 0.2],
    [increaseBy(0.2)(0.1), 0.3],
    [increaseBy(-273.15)(310.15), 37],
    [weightedMean([0.1, 0.1, 0.1].map((value) => ({ value, weight: 1 }))), 0.1],
    [plainDigits(-1.5e-7), '-0.00000015'],
    [plainDigits(1e21), '1000000000000000000000'],
  ])('gives %p', (result, expected) => {
    expect(result).toBe(expected);
  });
});

describe('transform-traits', () => {
  it.each([
    [transform('scale', { by: -0.1 }), { S1: -2.14, S2: -0.8 }, { S1: 0.03, S2: 0.08 }],
    [transform('shift', { by: -0.3 }), { S1: 21.1, S2: 7.7 }, { S1: 0.3, S2: 0.8 }],
    [
      { ...transform('scale', { by: 2 }), traits: ['weight', 'WEIGHT'] },
      { S1: 42.8, S2: 16 },
      { S1: 0.6, S2: 1.6 },
    ],
  ])('carries the SE through %j, and flags the units', async (fix, values, errors) => {
    const staged = await stage(bundleOf(tables));
    const { notes } = await staged.fix(fix);
    expect([staged.cells().weight, staged.cells('se').weight]).toEqual([values, errors]);
    expect(notes.at(-1)).toContain('The units still say “g”');
  });

  it('carries the SE through log2 by the delta method, says so, and changes the units', async () => {
    const staged = await stage(bundleOf(tables));
    const { notes } = await staged.fix(transform('log2'));
    expect([staged.cells().weight?.S2, staged.cells('se').weight?.S2]).toEqual([
      3,
      expect.closeTo(0.14427, 5),
    ]);
    expect(notes).toEqual([expect.stringContaining('delta method')]);
    expect(staged.fields('weight')).toEqual({
      description: 'Morphology: Body weight [log2(g)]',
      units: 'log2(g)',
    });
  });

  it.each([
    ['0', transform('log2'), '“weight” of “S2” (pheno.csv, line 3, column 2): 0 has no logarithm'],
    ['12 mg', transform('shift', { by: 1 }), '“12 mg” is not a number, and would stay on the old scale'],
    ['1e200', transform('scale', { by: 1e200 }), 'too large to store'],
    ['1e-200', transform('scale', { by: 1e-200 }), 'too small to store'],
    ['NA', transform('log2'), '(phenose.csv, line 3, column 2): this SE has no value'],
    ['8', transform('scale', { by: 0 }), 'would erase the values'],
    ['8', transform('scale'), 'need a number'],
  ])('refuses a cell of %s for %j', async (cell, fix, message) => {
    const staged = await stage(bundleOf({ ...tables, pheno: `id,weight\nS1,21.4\nS2,${cell}\n` }));
    await expect(staged.fix(fix)).rejects.toThrow(message);
  });

  it.each([
    ['applied', { 'pheno.csv': 'id,weight\nS2,8\nS1,21.4\n' }, 21400],
    ['conflict', { 'pheno.csv': 'id,weight\nS1,21400\nS2,8000\n' }, 21400],
    ['conflict', { 'phenocovar.csv': described.replace(',g', ',mg') }, 21.4],
    [
      'unneeded',
      {
        'pheno.csv': 'id,weight\nS1,21400\nS2,8000\n',
        'phenose.csv': 'id,weight\nS1,300\nS2,800\n',
        'phenocovar.csv': described.replace(',g', ',mg'),
      },
      21400,
    ],
  ])('is %s on %j, and never scales twice', async (outcome, files, value) => {
    const staged = await stage(bundleOf(tables));
    await staged.fix(transform('scale', { by: 1000, units: 'mg' }));
    await staged.upload(files);
    expect([new FixLog(staged.staging).fixes(1)[0]?.outcome, staged.cells().weight?.S1]).toEqual([
      outcome,
      value,
    ]);
  });
});

describe('map-number', () => {
  it('takes the SE away with a value that becomes missing', async () => {
    const staged = await stage(bundleOf(tables));
    await staged.fix({ type: 'map-number', from: 8, to: null });
    expect([staged.cells().weight, staged.cells('se').weight]).toEqual([{ S1: 21.4 }, { S1: 0.3 }]);
  });

  it('does not recode a file that has been recoded', async () => {
    const staged = await stage(bundleOf({ pheno: 'id,albino\nS1,1\nS2,2\n' }));
    await staged.fix({ type: 'map-number', from: 1, to: 0 }, { type: 'map-number', from: 2, to: 1 });
    await staged.upload({ 'pheno.csv': 'id,albino\nS1,0\nS2,1\n' });
    expect(staged.cells().albino).toEqual({ S1: 0, S2: 1 });
  });
});

describe('remove-suffix', () => {
  it('reads what is left with the file’s decimal mark, and leaves other units alone', async () => {
    const pheno = 'id;weight\nS1;1,5\nS2;12,5 mg\nS3;3 kg\nS4;1.234 mg\nS5;2,25\n';
    const staged = await stage(bundleOf({ pheno, phenocovar: described.replaceAll(',', ';') }, { sep: ';' }));
    const { notes } = await staged.fix({ type: 'remove-suffix', suffix: 'mg' });
    expect(staged.cells().weight).toEqual({ S1: 1.5, S2: 12.5, S3: '3 kg', S4: '1.234 mg', S5: 2.25 });
    expect(notes).toEqual(['The numbers are not converted from “mg”, although “weight” is in “g”.']);
  });
});

describe('average-replicates', () => {
  const average = { type: 'average-replicates' };
  const pheno = 'id,weight,length\nS1,2,7\nS2,5,5\nS1,4,NA\nS1,9,NA\n';

  it('gives the mean, SE and N, with no SE for one value', async () => {
    const staged = await stage(bundleOf({ pheno }));
    await staged.fix(average);
    expect(staged.cells()).toEqual({ weight: { S1: 5, S2: 5 }, length: { S1: 7, S2: 5 } });
    expect(staged.cells('se')).toEqual({ weight: { S1: expect.closeTo(Math.sqrt(13 / 3), 12) }, length: {} });
    expect(staged.cells('n')).toEqual({ weight: { S1: 3 }, length: { S1: 1 } });
  });

  it('pools averages into what their individuals would give', async () => {
    // The means of (2, 4) and of (9) alone.
    const staged = await stage(
      bundleOf({
        pheno: 'id,weight\nS1,3\nS1,9\n',
        phenose: 'id,weight\nS1,1\nS1,NA\n',
        phenonum: 'id,weight\nS1,2\nS1,1\n',
      }),
    );
    await staged.fix(average);
    expect((['value', 'se', 'n'] as const).map((layer) => staged.cells(layer).weight?.S1)).toEqual([
      5,
      expect.closeTo(Math.sqrt(13 / 3), 12),
      3,
    ]);
  });

  it.each([
    [{ pheno, phenose: 'id,weight\nS1,1\n' }, 'no N to weight it by'],
    [{ pheno: pheno.replace('9', 'n/a') }, '“n/a” is not a number'],
    [{ pheno: `${pheno}S1,3\n` }, 'line 6, column 3) could not be read'],
  ])('refuses %j', async (files, message) => {
    await expect((await stage(bundleOf(files))).fix(average)).rejects.toThrow(message);
  });

  it('leaves a corrected file’s replicates for the person to decide on', async () => {
    const staged = await stage(bundleOf({ pheno }));
    await staged.fix(average);
    await staged.upload({ 'pheno.csv': pheno.replace('9', '6') });
    expect(staged.staging.samples.count()).toBe(4);
    await staged.takeSuggestion('fix.conflict', 1);
    expect(staged.cells().weight?.S1).toBe(4);
  });
});
