import { describe, expect, it } from '@jest/globals';
import { bundleOf, stage } from '../../../test/support/staged.js';

const phenocovar = 'id,description,units\nw,Morphology: Weight [g],g\n';
const members = [
  'BXD1',
  'BXD11',
  'BXD24',
  { name: 'C57BL/6J', aliases: ['B6'] },
  { name: 'BXD48', aliases: ['twin'] },
  { name: 'BXD48a', aliases: ['twin'] },
];
const tableOf = (rows: string) => `id,w\n${rows.replaceAll(';', '\n')}\n`;
const staged = (rows: string, more = {}) =>
  stage(bundleOf({ pheno: tableOf(rows), phenocovar, ...more }), { catalog: { members } });

describe('taking the first suggestion of the first error, again and again', () => {
  it.each<[string, string, Record<string, number>, Record<string, string>?]>([
    ['padding, spaces and aliases', 'BXD01,1;bxd 11,2;B6,3', { BXD1: 1, BXD11: 2, 'C57BL/6J': 3 }],
    ['names that are only alike', 'BXD24a,1;BXD111,2;BXD01,3', { BXD24a: 1, BXD111: 2, BXD1: 3 }],
    ['two spellings of one member', 'BXD01,2;bxd 1,4', { BXD1: 3 }],
    ['a name that the bundle has', 'BXD01,2;BXD1,NA', { BXD1: 2 }],
    ['two spellings of a new sample', 'BXD300,2;bxd 300,2', { BXD300: 2 }],
    ['replicates, one with text', 'BXD01,2;BXD01,4;BXD01,n/a', { BXD1: 3 }],
    ['an ambiguous alias', 'twin,1;BXD48,2', { BXD48a: 1, BXD48: 2 }],
    ['a spelling that only the genotypes have', 'BXD01,2', { BXD1: 2 }, { geno: 'id,m1\nBXD1,A\n' }],
    ['a spelling that only the SEs have', 'BXD1,2', { BXD1: 2 }, { phenose: tableOf('BXD01,0.5') }],
  ])('settles %s', async (_what, rows, expected, ...[more]) => {
    const data = await staged(rows, more);
    for (let turn = 0; turn < 6 && data.report().errors > 0; turn++)
      await data.takeSuggestion(data.rules('error')[0]!);
    expect([data.report().errors, data.cells().w]).toEqual([0, expected]);
    expect(data.issue('sample.near-duplicate')).toBeUndefined();
    if (more?.phenose) expect(data.cells('se').w).toEqual({ BXD1: 0.5 });
  });

  it('keeps both of two traits that share a name', async () => {
    const data = await stage(bundleOf({ pheno: 'id,w,w,w\nS1,1,2,3\n' }));
    await data.takeSuggestion('trait.duplicate');
    expect(data.cells()).toEqual({ w: { S1: 1 }, w_2: { S1: 2 }, w_3: { S1: 3 } });
  });
});

describe('suggestions for sample names', () => {
  it('ask which member an ambiguous name is', async () => {
    const { suggestions } = (await staged('twin,1')).issue('sample.unknown')!;
    expect(suggestions.slice(0, 2).map(({ fixes }) => fixes)).toEqual(
      ['BXD48', 'BXD48a'].map((to) => [{ type: 'rename-sample', from: 'twin', to }]),
    );
  });

  it('can all be applied, however tangled the names are', async () => {
    const data = await staged('BXD01,1;BXD01,2;bxd 1,3;BXD011,4;BXD11,5;BXD11,6;twin,7;new,8');
    const offers = data.report().issues.flatMap(({ suggestions }) => suggestions);
    expect(offers.length).toBeGreaterThan(10);
    for (const { fixes } of offers) {
      await data.fix(...fixes);
      await data.undo();
    }
  });

  it('warn of a sample that is proposed although it matches a member', async () => {
    const data = await staged('BXD01,1');
    await data.fix({ type: 'propose-samples' });
    expect(data.issue('sample.near-duplicate')?.message).toContain('It may be “BXD1”');
  });
});
