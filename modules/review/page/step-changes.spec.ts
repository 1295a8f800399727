import { describe, expect, it } from '@jest/globals';
import { bundleOf, stage } from '../../../test/support/staged.js';
import { StepChanges } from './step-changes.js';

const FILES = bundleOf({
  pheno: 'id,weight,length\nA,1,n/k\nB,2,n/k\n',
  phenocovar: 'id,units\nweight,g\nlength,cm\n',
});
const setWeight = (value: number) => ({ type: 'set-value', trait: 'weight', sample: 'A', value });

describe('the changes of a step', () => {
  it('keep their own values and line when later steps overwrite the cell and swap the names', async () => {
    const staged = await stage(FILES);
    await staged.fix(setWeight(0));
    await staged.fix(setWeight(5));
    await staged.fix(
      ...[
        ['A', 'C'],
        ['B', 'A'],
      ].map(([from, to]) => ({ type: 'rename-sample', from, to })),
    );
    const changesOf = (step: number) => new StepChanges(staged.staging, step).slice(0, 10);
    const cell = { trait: 'weight', sample: 'A', layer: 'value', file: 'pheno.csv', line: 2, column: 2 };
    expect(changesOf(1)).toEqual([{ ...cell, before: 1, after: 0 }]);
    expect(changesOf(2)).toEqual([{ ...cell, before: 0, after: 5 }]);
    expect(changesOf(3)).toMatchObject([
      { field: 'name', before: 'A', after: 'C', line: 2, column: 1 },
      { field: 'name', before: 'B', after: 'A', line: 3, column: 1 },
    ]);
  });

  it('list fields and then cells, a slice at a time, at their lines in the latest upload', async () => {
    const staged = await stage(FILES);
    await staged.fix(
      { type: 'map-token', token: 'n/k', value: null },
      { type: 'set-trait-field', trait: 'length', field: 'units', value: 'mm' },
    );
    await staged.upload({ 'pheno.csv': 'id,length,weight\nB,n/k,2\nA,n/k,1\n' });
    const changes = new StepChanges(staged.staging, 1);
    expect(changes.slice(0, 1)).toMatchObject([
      { before: 'cm', after: 'mm', file: 'phenocovar.csv', line: 3, column: 2 },
    ]);
    expect(changes.slice(2, 9)).toMatchObject([
      { sample: 'A', before: 'n/k', after: null, line: 3, column: 2 },
    ]);
  });
});
