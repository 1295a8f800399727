import { describe, expect, it } from '@jest/globals';
import { bundleOf, stage, type StageOptions } from '../../../test/support/staged.js';
import { listExamples } from '../report.js';
import { traitFingerprint } from '../trait-fingerprint.js';

const pheno = '# A comment\nid,weight,length\nS1,21.5,0\nS2,NA,9\n';
const phenocovar = 'id,description,units\nweight,Weight,g\nlength,Length,cm\n';
const long = 'x'.repeat(300);
const weight = { number: 10001, fingerprint: traitFingerprint('Weight', [['s1', 21.5]]) };

/** The rule, the tables that differ from a clean bundle, and where its first example is. */
const CASES: [string, Record<string, string>, [string, number, number], StageOptions?][] = [
  ['value.not-numeric', { pheno: `${pheno}S3,1,n/a\n` }, ['pheno.csv', 5, 3]],
  ['value.not-numeric', { phenose: 'id,length\nS2,?\n' }, ['phenose.csv', 2, 2]],
  ['trait.duplicate', { pheno: 'id,weight,length,Weight\nS1,1,2,3\n' }, ['pheno.csv', 1, 4]],
  ['trait.name-empty', { pheno: 'id,weight,,length\nS1,1,2,3\n' }, ['pheno.csv', 1, 3]],
  ['sample.duplicate', { pheno: `${pheno}s1,1,2\n` }, ['pheno.csv', 5, 1]],
  ['sample.name-empty', { pheno: `${pheno},1,2\n` }, ['pheno.csv', 5, 1]],
  ['trait.description-missing', { phenocovar: phenocovar.replace('Length', '') }, ['phenocovar.csv', 3, 2]],
  ['trait.units-missing', { phenocovar: phenocovar.replace('cm', 'NA') }, ['phenocovar.csv', 3, 3]],
  ['trait.not-in-metadata', { phenocovar: 'id,description,units\nweight,Weight,g\n' }, ['pheno.csv', 2, 3]],
  ['trait.not-in-data', { phenocovar: `${phenocovar}height,Height,cm\n` }, ['phenocovar.csv', 4, 1]],
  ['se.without-value', { phenose: 'id,length,weight\nS2,0.1,0.2\n' }, ['phenose.csv', 2, 3]],
  ['n.without-value', { phenonum: 'id,weight\nS1,3\nS2,4\n' }, ['phenonum.csv', 3, 2]],
  ['se.negative', { phenose: 'id,length\nS1,0\nS2,-0.1\n' }, ['phenose.csv', 3, 2]],
  ['n.not-positive-whole', { phenonum: 'id,length\nS1,0\n' }, ['phenonum.csv', 2, 2]],
  ['n.not-positive-whole', { phenonum: 'id,length\nS1,1\nS2,2.5\n' }, ['phenonum.csv', 3, 2]],
  [
    'trait.pubmedid-malformed',
    { phenocovar: 'id,description,units,pubmedid\nweight,Weight,g,PMID: 12\nlength,Length,cm,doi:1\n' },
    ['phenocovar.csv', 3, 4],
  ],
  ['trait.text-too-long', { phenocovar: phenocovar.replace('cm', long) }, ['phenocovar.csv', 3, 3]],
  ['sample.text-too-long', { pheno: `${pheno}${long},1,2\n` }, ['pheno.csv', 5, 1]],
  ['genotype.undeclared-code', { geno: 'id,m1,m2\nS1,A,B\nS2,H,Q\n' }, ['geno.csv', 3, 3]],
  ['sample.unknown', {}, ['pheno.csv', 4, 1], { catalog: { members: ['s1'] } }],
  [
    'sample.name-taken',
    {},
    ['pheno.csv', 4, 1],
    { catalog: { known: [{ axis: 'sample', name: 'S2', populations: ['F2'] }] } },
  ],
  [
    'trait.already-promoted',
    {},
    ['pheno.csv', 2, 2],
    { catalog: { known: [{ axis: 'trait', name: 'weight', promoted: weight }] } },
  ],
];

describe('the rules that keep data out of the main database', () => {
  it('find no error in a clean bundle, and say what they could not check', async () => {
    const report = (await stage(bundleOf({ pheno, phenocovar }))).report();
    expect(report).toMatchObject({ errors: 0, counts: { samples: 2, traits: 2, values: 3 } });
    expect(report.skipped.map(({ rule }) => rule)).toContain('sample.unknown');
  });

  it.each(CASES)(
    '%s is found once, at its file, line and column (%#)',
    async (rule, tables, [file, line, column], ...[options]) => {
      const staged = await stage(bundleOf({ pheno, phenocovar, ...tables }), options);
      expect(staged.issue(rule)).toMatchObject({ count: 1, examples: [{ file, line, column }] });
    },
  );

  it.each(CASES)(
    'the last suggestion for %s, if there is one, settles it (%#)',
    async (rule, tables, _at, ...[options]) => {
      const staged = await stage(bundleOf({ pheno, phenocovar, ...tables }), options);
      const offered = staged.issue(rule)!.suggestions.length;
      if (offered > 0) await staged.takeSuggestion(rule, offered - 1);
      expect(staged.issue(rule) === undefined).toBe(offered > 0);
    },
  );

  it('locate a cell of a transposed table', async () => {
    const staged = await stage(
      bundleOf({ pheno: 'id,S1,S2\nweight,1,2\nlength,3,x\n' }, { pheno_transposed: true }),
    );
    expect(staged.issue('value.not-numeric')?.examples).toMatchObject([
      { line: 3, column: 3, trait: 'length', sample: 'S2', value: 'x' },
    ]);
  });

  it('do not let a part that is not promoted block', async () => {
    const files = bundleOf({ pheno, phenocovar, geno: 'id,m1\nS1,Q\nS9,A\n' });
    const catalog = { members: ['S1', 'S2'] };
    expect((await stage(files, { catalog })).rules('error')).toEqual([]);
    expect((await stage(files, { catalog, target: { kind: 'cross' } })).rules('error')).toEqual(
      expect.arrayContaining(['sample.unknown', 'genotype.undeclared-code']),
    );
  });

  it('leave a part that is not promoted out of the count of warnings', async () => {
    const options = { catalog: { members: ['S1', 'S2'] } };
    const plain = await stage(bundleOf({ pheno, phenocovar }), options);
    const withGenotypes = await stage(bundleOf({ pheno, phenocovar, geno: 'id,m1\nS1,Q\nS2,A\n' }), options);
    expect(withGenotypes.issue('genotype.undeclared-code')).toMatchObject({
      severity: 'warning',
      unpromoted: true,
    });
    expect(withGenotypes.report().warnings).toBe(plain.report().warnings);
  });

  it('take every sample of an empty population as new', async () => {
    const staged = await stage(bundleOf({ pheno, phenocovar }), { catalog: {} });
    expect(staged.report().errors).toBe(0);
    expect(staged.issue('sample.new')?.count).toBe(2);
  });

  it('end a ragged row’s error when its sample is dropped', async () => {
    const staged = await stage(bundleOf({ pheno: `${pheno}S3,1,2,3\n`, phenocovar }));
    expect(staged.issue('row.ragged')?.examples).toMatchObject([{ file: 'pheno.csv', line: 5 }]);
    await staged.fix({ type: 'drop-samples', samples: ['S3'] });
    expect(staged.report().errors).toBe(0);
  });

  it('count every wrong cell, and page through each exactly once', async () => {
    const rows = Array.from({ length: 30 }, (_, at) => `S${at},<${at % 20},${at} mg`);
    const staged = await stage(bundleOf({ pheno: `id,weight,length\n${rows.join('\n')}\n` }));
    const seen: string[] = [];
    let after: string | undefined;
    do {
      const page = listExamples(staged.staging, 'value.not-numeric', 7, after);
      seen.push(...page.examples.map(({ line, column }) => `${line}:${column}`));
      after = page.next;
    } while (after);
    expect([staged.issue('value.not-numeric')?.count, seen.length, new Set(seen).size]).toEqual([60, 60, 60]);
  });
});
