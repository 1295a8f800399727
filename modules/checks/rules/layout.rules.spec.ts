import { describe, expect, it } from '@jest/globals';
import { bundleOf, stage, type StageOptions } from '../../../test/support/staged.js';
import { checkAll } from '../check-all.js';
import { unreadIssues } from '../reading-issues.js';

const phenocovar = 'id,description,units\nw,Morphology: Weight [g],g\nl,Morphology: Length [cm],cm\n';
const upright = 'id,w,l\nBXD1,1,4\nBXD2,2,5\nBXD5,3,6\n';
const turned = 'id,BXD1,BXD2,BXD5\nw,1,2,3\nl,4,5,6\n';
const indexed = (header: string) => `${header},w,l\n0,BXD1,1,4\n2,BXD2,2,5\n3,BXD5,3,6\n`;
const geno = 'id,m1,m2\nBXD1,A,B\nBXD2,B,A\nBXD5,A,A\n';
const catalog = { members: ['BXD1', 'BXD2', 'BXD5'] };
const cells = { w: { BXD1: 1, BXD2: 2, BXD5: 3 }, l: { BXD1: 4, BXD2: 5, BXD5: 6 } };

const CASES: [rule: string, what: string, tables: Record<string, string>, options: StageOptions][] = [
  ['layout.transposed', 'the catalog', { pheno: turned }, { catalog }],
  ['layout.transposed', 'the metadata', { pheno: turned, phenocovar }, {}],
  ['layout.transposed', 'the genotypes', { pheno: turned, geno }, {}],
  ['layout.transposed', 'the metadata, with its SEs', { pheno: turned, phenose: turned, phenocovar }, {}],
  ['layout.transposed', 'the values, for SEs alone', { pheno: upright, phenose: turned }, {}],
  ['layout.index-column', 'the catalog', { pheno: indexed('nr,animal') }, { catalog }],
  ['layout.index-column', 'the genotypes', { pheno: indexed('nr,animal'), geno }, {}],
  [
    'layout.index-column',
    'pandas’ header',
    { pheno: indexed('Unnamed: 0,id'), phenose: indexed('Unnamed: 0,id') },
    {},
  ],
  ['layout.index-column', 'R’s header', { pheno: indexed('X,strain'), phenocovar }, {}],
];

describe('a table that was read the wrong way', () => {
  it.each(CASES)('is one error, %s, by %s, and one click mends it', async (rule, _what, tables, options) => {
    const staged = await stage(bundleOf(tables), options);
    expect([staged.report().errors, staged.rules('error')]).toEqual([1, [rule]]);
    await staged.takeSuggestion(rule);
    expect([staged.issue(rule), staged.cells()]).toEqual([undefined, cells]);
    if (tables.phenose) expect(staged.cells('se')).toEqual(cells);
  });

  it.each(CASES)(
    'shows what %s explained once it is said to be right (%s)',
    async (rule, _what, tables, options) => {
      const staged = await stage(bundleOf(tables), options);
      const explained = staged.report().skipped.filter(({ reason }) => reason.includes(rule));
      expect(explained).not.toEqual([]);
      await staged.takeSuggestion(rule, 1);
      expect(staged.issue(rule)).toBeUndefined();
      for (const each of explained) expect(staged.issue(each.rule)).toBeDefined();
    },
  );

  it.each<[string, Record<string, string>, StageOptions]>([
    ['an upright table', { pheno: upright, phenose: upright, phenocovar, geno }, { catalog }],
    ['a table of which nothing else is known', { pheno: turned }, {}],
    ['numbered samples with a text column', { pheno: 'id,cage,w\n1,a,1\n2,b,2\n3,c,3\n' }, {}],
    [
      'numbers that the genotypes use too',
      { pheno: indexed('X,animal'), geno: 'id,m1\n0,A\n2,B\n3,A\n' },
      {},
    ],
    [
      'traits and samples that are both numbered',
      { pheno: 'id,1,2\n1,5,6\n2,7,8\n3,9,4\n' },
      { catalog: { members: ['1', '2', '3'] } },
    ],
  ])('is not seen in %s', async (_what, tables, options) => {
    const { issues } = (await stage(bundleOf(tables), options)).report();
    expect(issues.filter(({ rule }) => rule.startsWith('layout.'))).toEqual([]);
  });

  it('hides no independent error, and nothing promoted if it is itself not promoted', async () => {
    const withText = await stage(bundleOf({ pheno: turned.replace('6', 'n/a'), phenocovar }));
    expect(withText.rules('error')).toEqual(['layout.transposed', 'value.not-numeric']);
    const tables = { pheno: `${upright}Other,1,2\n`, phenocovar, geno: 'id,BXD1,BXD2,BXD5\nm1,A,B,A\n' };
    const aside = await stage(bundleOf(tables), { catalog });
    expect([aside.rules('error'), aside.issue('layout.transposed')?.severity]).toEqual([
      ['sample.unknown'],
      'warning',
    ]);
  });

  it('stops explaining when fixes remove its evidence, as a full check would', async () => {
    const staged = await stage(bundleOf({ pheno: turned }), { catalog });
    await staged.fix(...catalog.members.map((from, at) => ({ type: 'rename-trait', from, to: `t${at}` })));
    const report = staged.report();
    expect(staged.rules('error')).toContain('sample.unknown');
    checkAll(staged.staging);
    expect(staged.report()).toEqual(report);
  });

  it('is given as the cause where it left cells unread', async () => {
    const { staging } = await stage(bundleOf({ pheno: indexed('X,strain') }));
    expect(unreadIssues(staging, ['trait']).map(({ rule }) => rule)).toEqual(['layout.index-column']);
  });
});
