import { describe, expect, it } from '@jest/globals';
import {
  type Cell,
  expectSameAsFreshCheck,
  matrix,
  mendErrors,
  seeded,
  type Where,
} from '../../../test/support/rule-testing.js';
import { bundleOf, stage } from '../../../test/support/staged.js';
import { type Case, type Firing, itJudges, type Quiet } from './rule-cases.fixture.js';

type Change = (value: number, probeSet: number, sample: number) => Cell;

const PROBE_SETS = 40;
const target = {
  kind: 'expression',
  platform: 'Chip',
  tissue: 'Liver',
  study: 'Study',
  dataset: 'Set',
  assembly: 'mm10',
} as const;
const sound = {
  symbol: 'Shh',
  chr: '1',
  mb: '28.4',
  description: 'sonic hedgehog',
  geneid: '20423',
  strand_gene: '-',
  strand_probe: '+',
};

function numbers(of: (probeSet: number, noise: number) => number, change: Change, probeSets = PROBE_SETS) {
  const random = seeded(3);
  return matrix(probeSets, 8, (probeSet, sample) =>
    change(Number(of(probeSet, random()).toFixed(6)), probeSet, sample),
  );
}
const averages = (change: Change = (value) => value, probeSets?: number) =>
  numbers((probeSet, noise) => 6 + (probeSet % 40) / 5 + noise / 2, change, probeSets);
const errors = (change: Change = (value) => value) => numbers((_probeSet, noise) => 0.05 + noise / 5, change);
const inCell =
  (cell: Cell): Change =>
  (value, probeSet, sample) =>
    probeSet === 2 && sample === 3 ? cell : value;
const reversed =
  (...samples: number[]): Change =>
  (value, _probeSet, sample) =>
    samples.includes(sample) ? 20 - value : value;

/** Sound annotation, but for these fields of f2. */
function annotated(fields: Partial<typeof sound> = {}) {
  const rows = Array.from({ length: PROBE_SETS }, (_, at) => [
    `f${at + 1}`,
    ...Object.values({ ...sound, ...(at === 1 && fields) }),
  ]);
  return {
    tables: {
      phenocovar: [['id', ...Object.keys(sound)], ...rows].map((row) => `${row.join(',')}\n`).join(''),
    },
  };
}

function staged(given: Case = {}) {
  return stage(bundleOf({ pheno: averages(), phenose: errors(), ...annotated().tables, ...given.tables }), {
    target: { ...target, ...given.target },
    catalog: { chromosomes: [{ name: '1', length: 100_000_000 }], ...given.catalog },
  });
}

const known = (fields: Record<string, string>) => ({
  known: [{ axis: 'trait' as const, name: 'F2', fields }],
});
const linear = { pheno: averages((value) => 2 ** value) };
const column = (at: number): Where => ['phenocovar.csv', 3, at];

const FIRING: Firing[] = [
  ['probe-set.annotation-missing', annotated({ description: '', geneid: '' }), column(5)],
  ['probe-set.annotation-unknown', annotated({ mb: 'not known' }), column(4)],
  ['probe-set.annotation-differs', { catalog: known({ ...sound, symbol: 'Ihh' }) }, column(2)],
  ['probe-set.symbol-is-date', annotated({ symbol: '2-Sep' }), column(2)],
  ['probe-set.symbol-is-date', annotated({ symbol: '43710' }), column(2)],
  ['probe-set.chromosome-malformed', annotated({ chr: '1 /// 7' }), column(3)],
  ['probe-set.chromosome-unknown', annotated({ chr: 'chr1' }), column(3)],
  ['probe-set.mb-malformed', annotated({ mb: '28-29' }), column(4)],
  ['probe-set.position-in-base-pairs', annotated({ mb: '28400000' }), column(4)],
  ['probe-set.position-past-end', annotated({ mb: '128.4' }), column(4)],
  ['probe-set.assembly-missing', { target: { assembly: undefined } }, ['phenocovar.csv', 2, 4]],
  ['probe-set.geneid-malformed', annotated({ geneid: 'ENSMUSG01' }), column(6)],
  ['probe-set.gene-strand-malformed', annotated({ strand_gene: 'reverse' }), column(7)],
  ['probe-set.probe-strand-malformed', annotated({ strand_probe: 'both' }), column(8)],
  ['expression.se-missing', { tables: { phenose: errors(inCell('NA')) } }, ['pheno.csv', 3, 4]],
  ['expression.se-too-large', { tables: { phenose: errors(inCell(25)) } }, ['phenose.csv', 3, 4]],
  ['expression.se-equal-averages', { tables: { phenose: averages() } }, ['phenose.csv']],
  ['expression.files-swapped', { tables: { pheno: errors(), phenose: averages() } }, ['phenose.csv']],
  [
    'trait.empty',
    { tables: { pheno: averages((value, probeSet) => (probeSet === 2 ? 'NA' : value)) } },
    ['pheno.csv', 3, 1],
  ],
  ['expression.scale-mismatch', { tables: linear }, ['pheno.csv']],
  ['expression.scale-mismatch', { target: { scale: 'linear' } }, ['pheno.csv']],
  ['expression.scale-mismatch', { target: { scale: 'z-score' } }, ['pheno.csv']],
  ['expression.sample-uncorrelated', { tables: { pheno: averages(reversed(3)) } }, ['pheno.csv', 1, 4]],
  [
    'expression.averages-rounded',
    { tables: { pheno: averages((value) => value.toFixed(2)) } },
    ['pheno.csv'],
  ],
  ['expression.se-rounded', { tables: { phenose: errors((value) => value.toFixed(5)) } }, ['phenose.csv']],
  ['target.detail-missing', { target: { tissue: undefined } }, [undefined]],
  ['target.dataset-exists', { catalog: { datasetExists: true } }, [undefined]],
];

const QUIET: Quiet[] = [
  [
    'probe-set.annotation-missing',
    'the platform has the probe set',
    { ...annotated({ symbol: '' }), catalog: known({}) },
  ],
  [
    'probe-set.geneid-malformed',
    'it will not be stored',
    { ...annotated({ geneid: 'x' }), catalog: known({}) },
  ],
  [
    'probe-set.annotation-differs',
    'only the spelling differs',
    { catalog: known({ ...sound, chr: 'chr1', mb: '28.40002' }) },
  ],
  ['probe-set.symbol-is-date', 'the symbol is undamaged', annotated({ symbol: 'Sept2' })],
  [
    'expression.se-missing',
    'the average is of one array',
    { tables: { phenose: errors(inCell('NA')), phenonum: 'id,S3\nf2,1\n' } },
  ],
  [
    'expression.se-too-large',
    'the averages are near zero',
    { tables: { pheno: errors((value) => value - 0.15) } },
  ],
  [
    'expression.scale-mismatch',
    'linear values are declared so',
    { tables: linear, target: { scale: 'linear' } },
  ],
  ['expression.scale-mismatch', 'one cell is mistyped', { tables: { pheno: averages(inCell(812)) } }],
  [
    'expression.sample-uncorrelated',
    'two samples resemble each other',
    { tables: { pheno: averages(reversed(3, 4)) } },
  ],
  ['expression.sample-uncorrelated', 'no samples correlate', { tables: { pheno: errors() } }],
  [
    'expression.averages-rounded',
    'some third decimals are zero',
    { tables: { pheno: averages((value) => value.toFixed(3)) } },
  ],
];

describe('the checks of expression data', () => {
  it('find nothing in a sound dataset', async () => {
    expect((await staged()).report().issues.map(({ rule }) => rule)).toEqual(['sample.new']);
  });

  itJudges(staged, FIRING, QUIET);

  it('say that values without a declared scale are stored as log2', async () => {
    expect((await staged({ tables: linear })).issue('expression.scale-mismatch')?.message).toMatch(
      /stored as log2.*look linear/,
    );
  });

  it('rewrite a strand and a gene id whose meaning is plain', async () => {
    const submission = await staged(
      annotated({ strand_gene: '-1', strand_probe: 'Forward', geneid: '20423.0' }),
    );
    await mendErrors(submission);
    expect(submission.fields('f2')).toEqual(sound);
  });

  it('let a bare matrix through as not known, with a warning for the new probe sets only', async () => {
    const submission = await stage({ 'averages.csv': averages() }, { target, catalog: known(sound) });
    expect(submission.report().errors).toBe(PROBE_SETS - 1);
    await submission.takeSuggestion('probe-set.annotation-missing');
    expect(submission.report()).toMatchObject({ errors: 0, warnings: PROBE_SETS - 1 });
    expect(submission.fields('f2')).toEqual({});
  });

  it('let annotation in a later upload win over “not known”, without a conflict', async () => {
    const submission = await staged(annotated({ symbol: '', geneid: '' }));
    await submission.takeSuggestion('probe-set.annotation-missing');
    await submission.upload({ 'phenocovar.csv': annotated({ geneid: '' }).tables.phenocovar });
    expect(submission.fields('f2')).toEqual({ ...sound, geneid: 'unknown' });
    expect(submission.rules('warning')).toEqual(['probe-set.annotation-unknown']);
  });

  it('warn of lacking annotation without a catalog, and say that they cannot tell what is new', async () => {
    const submission = await stage({ 'averages.csv': averages() }, { target });
    expect(submission.rules('error')).toEqual([]);
    expect(submission.issue('probe-set.annotation-incomplete')?.count).toBe(PROBE_SETS);
    expect(submission.report().skipped.map(({ rule }) => rule)).toContain('probe-set.annotation-missing');
  });

  it('judge the same subset of many probe sets after an edit as in a fresh check', async () => {
    const submission = await stage({ 'averages.csv': averages(reversed(3), 1500) }, { target });
    await submission.fix(
      { type: 'drop-traits', traits: ['f1', 'f900'] },
      { type: 'set-value', trait: 'f2', sample: 'S1', value: 30 },
    );
    expect(submission.issue('expression.sample-uncorrelated')?.examples).toMatchObject([{ sample: 'S3' }]);
    expectSameAsFreshCheck(submission);
  });
});
