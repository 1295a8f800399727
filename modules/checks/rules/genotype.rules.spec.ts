import { readFileSync } from 'node:fs';
import { describe, expect, it } from '@jest/globals';
import { expectSameAsFreshCheck, matrix, mendErrors, seeded } from '../../../test/support/rule-testing.js';
import { describeWithPublicData, publicData } from '../../../test/support/public-data.js';
import { bundleOf, stage } from '../../../test/support/staged.js';
import { type Case, type Firing, itJudges, type Quiet } from './rule-cases.fixture.js';

const geno = 'id,S1,S2,S3\nf1,A,H,B\nf2,B,H,A\nf3,A,A,H\n';
const map = (...rows: string[]) => `marker,chr,pos\n${rows.map((row, at) => `f${at + 1},${row}\n`).join('')}`;
const [gmap, pmap] = [map('1,1', '1,2', 'X,3'), map('1,3.5', '1,4.25', 'X,9')];
const chromosomes = [
  { name: '1', length: 100_000_000 },
  { name: 'X', length: 50_000_000 },
];

function staged({ tables, control, target, catalog }: Case = {}) {
  const settings = { crosstype: 'f2', geno_transposed: true, founder_geno_transposed: true, ...control };
  return stage(bundleOf({ geno, gmap, pmap, ...tables }, settings), {
    target: { kind: 'genotypes', assembly: 'mm10', ...target },
    catalog: { chromosomes, ...catalog },
  });
}

/** Random calls, but for those that `fixed` gives. */
function calls(
  markers: number,
  codes: string,
  fixed?: (marker: number, sample: number) => string | undefined,
) {
  const random = seeded(7);
  return matrix(
    markers,
    12,
    (marker, sample) => fixed?.(marker, sample) ?? codes.charAt(random() * codes.length),
  );
}

/** S2 and S9 are alike, but for every `nth` marker. */
const twins = (markers: number, nth: number) =>
  calls(markers, 'AHB', (marker, sample) => {
    if (sample === 9 && marker % nth === 0) return 'H';
    return sample === 2 || sample === 9 ? 'AB'.charAt(marker % 2) : undefined;
  });
const known = (chr: string, mb: number) => ({ known: [{ axis: 'marker' as const, name: 'f2', chr, mb }] });
const covar = (field: string, ...values: string[]) => ({
  tables: { covar: `id,${field}\n${values.map((value, at) => `S${at + 1},${value}\n`).join('')}` },
});
const foundersOf = (count: number) => matrix(3, count, () => 'A').replaceAll('S', 'P');

const FIRING: Firing[] = [
  [
    'marker.position-missing',
    { tables: { gmap: map('1,1', '1,2'), pmap: map('1,3', '1,4') } },
    ['geno.csv', 4, 1],
  ],
  ['marker.not-in-data', { tables: { gmap: `${gmap}f4,X,8\n` } }, ['gmap.csv', 5, 1]],
  [
    'marker.chromosome-missing',
    { tables: { gmap: map('1,1', ',2', 'X,3'), pmap: map('1,3') } },
    ['gmap.csv', 3, 2],
  ],
  ['marker.cm-malformed', { tables: { gmap: map('1,1', '1,2 cM', 'X,3') } }, ['gmap.csv', 3, 3]],
  ['marker.mb-malformed', { tables: { pmap: map('1,-1', '1,?', 'X,9') } }, ['pmap.csv', 2, 3], 2],
  [
    'marker.chromosome-unknown',
    { tables: { gmap: map('1,1', '7,2'), pmap: map('1,3') } },
    ['gmap.csv', 3, 2],
  ],
  ['marker.position-past-end', { tables: { pmap: map('1,3', '1,60', 'X,60') } }, ['pmap.csv', 4, 3]],
  ['marker.position-in-base-pairs', { tables: { pmap: map('1,3', '1,4250000', 'X,9') } }, ['pmap.csv', 3, 3]],
  ['marker.position-conflict', { catalog: known('1', 4.5) }, ['pmap.csv', 3, 3]],
  ['marker.position-conflict', { catalog: known('X', 4.25) }, ['gmap.csv', 3, 2]],
  ['marker.assembly-missing', { target: { assembly: undefined } }, ['pmap.csv', 2, 3]],
  [
    'marker.order-conflict',
    {
      tables: {
        geno: calls(5, 'AHB'),
        gmap: map('1,50', '1,2', '1,2', '1,3', '1,4'),
        pmap: map('1,1', '1,2', '1,3', '1,4', '1,5'),
      },
    },
    ['gmap.csv', 2, 3],
  ],
  ['marker.mostly-missing', { tables: { geno: geno.replace('B,H,A', 'B,NA,NA') } }, ['geno.csv', 3, 1]],
  [
    'genotype.sample-mostly-missing',
    { tables: { geno: geno.replaceAll(',H,', ',NA,') } },
    ['geno.csv', 1, 3],
  ],
  [
    'genotype.sample-mostly-missing',
    { tables: { geno: calls(9, 'AHB', (marker, sample) => (marker > 3 && sample > 6 ? 'NA' : undefined)) } },
    ['geno.csv'],
  ],
  ['genotype.samples-near-identical', { tables: { geno: twins(200, 100) } }, ['geno.csv', 1, 10]],
  ['genotype.allele-count', { control: { alleles: ['A', 'B', 'C'] } }, ['control.json']],
  [
    'genotype.allele-count',
    { control: { crosstype: 'do' }, tables: { founder_geno: foundersOf(7) } },
    ['founder_geno.csv'],
  ],
  ['genotype.founders-missing', { control: { crosstype: 'riself8' } }, ['control.json']],
  ['genotype.calls-unlike-cross', { tables: { geno: calls(30, 'AB') } }, ['geno.csv']],
  [
    'genotype.calls-unlike-cross',
    { control: { crosstype: 'bc' }, tables: { geno: calls(30, 'AHHB') } },
    ['geno.csv'],
  ],
  [
    'genotype.calls-unlike-cross',
    {
      control: { crosstype: undefined },
      catalog: { geneticType: 'riset' },
      tables: { geno: calls(30, 'AHHB') },
    },
    ['geno.csv'],
  ],
  ['target.dataset-exists', { catalog: { datasetExists: true } }, [undefined]],
  ['submission.no-data', { tables: { geno: matrix(3, 3, () => 'NA') } }, [undefined]],
  ['sample.sex-unrecognised', covar('sex', 'F', 'male', 'femal'), ['covar.csv', 4, 2]],
  ['sample.alias-clash', covar('aliases', 'one; s2', 'S2'), ['covar.csv', 2, 2]],
  [
    'sample.alias-clash',
    { ...covar('aliases', 'BXD1'), catalog: { members: ['BXD1'] } },
    ['covar.csv', 2, 2],
  ],
];

const QUIET: Quiet[] = [
  [
    'marker.position-missing',
    'the catalog has the position',
    { tables: { gmap: map('1,1'), pmap: 'marker,chr,pos\nf3,X,9\n' }, catalog: known('1', 4) },
  ],
  ['marker.position-conflict', 'the position is only rounded', { catalog: known('1', 4.250_3) }],
  ['marker.position-past-end', 'it is the last base', { tables: { pmap: map('1,3', '1,100', 'X,50') } }],
  ['marker.position-past-end', 'it is in base pairs', { tables: { pmap: map('1,3', '1,4250000', 'X,9') } }],
  [
    'marker.position-in-base-pairs',
    'a chromosome is as long as wheat’s',
    { tables: { pmap: map('1,3', '1,830', 'X,9') } },
  ],
  [
    'marker.order-conflict',
    'two markers share their Mb',
    { tables: { gmap: map('1,2', '1,1'), pmap: map('1,3', '1,3') } },
  ],
  [
    'marker.assembly-missing',
    'there are only cM',
    { target: { assembly: undefined }, tables: { pmap: map('1,NA') } },
  ],
  [
    'marker.mostly-missing',
    'the codes are only undeclared',
    { tables: { geno: geno.replace('B,H,A', 'B,Y,Y') } },
  ],
  [
    'genotype.sample-mostly-missing',
    'a sample has only phenotypes',
    { tables: { pheno: 'id,weight\nS9,1\n' } },
  ],
  ['genotype.samples-near-identical', 'one call in twenty differs', { tables: { geno: twins(200, 20) } }],
  ['genotype.samples-near-identical', 'the markers are few', { tables: { geno: twins(20, 100) } }],
  ['genotype.samples-near-identical', 'the markers do not vary', { tables: { geno: calls(200, 'A') } }],
  [
    'genotype.allele-count',
    'all founders are there',
    { control: { crosstype: 'do' }, tables: { founder_geno: foundersOf(8) } },
  ],
  [
    'genotype.calls-unlike-cross',
    'the heterozygous code is undeclared',
    { tables: { geno: calls(30, 'AYB') } },
  ],
  [
    'genotype.calls-unlike-cross',
    'inbred lines keep a few heterozygotes',
    { control: { crosstype: 'risib' }, tables: { geno: calls(30, 'AAAAABBBBH') } },
  ],
];

describe('the checks of genotypes', () => {
  it('find nothing in a sound cross', async () => {
    const sound = await staged();
    expect([...sound.rules('error'), ...sound.rules('warning')]).toEqual([]);
  });

  itJudges(staged, FIRING, QUIET);

  it.each<[string, Case, RegExp]>([
    ['marker.position-conflict', { target: { assembly: undefined } }, /names no assembly/],
    ['marker.chromosome-unknown', { catalog: { chromosomes: undefined } }, /no chromosomes for mm10/],
    [
      'marker.position-past-end',
      { catalog: { chromosomes: [{ name: '1', length: null }] } },
      /no chromosome lengths/,
    ],
    ['genotype.allele-count', { control: { crosstype: undefined } }, /cross type/],
  ])('say why %s cannot run', async (rule, given, reason) => {
    expect((await staged(given)).report().skipped.find((each) => each.rule === rule)?.reason).toMatch(reason);
  });

  it('respell chromosomes as the assembly has them, in one step', async () => {
    const spelt = map('chr1,1', '01,2', '2,3');
    const submission = await staged({ tables: { gmap: spelt, pmap: spelt } });
    await submission.takeSuggestion('marker.chromosome-unknown');
    expect(['f1', 'f2', 'f3'].map((name) => submission.fields(name, 'marker').chr)).toEqual(['1', '1', 'X']);
  });

  it('offer only the numberings of sex that fit the numbers', async () => {
    const submission = await staged(covar('sex', '1', '2', '2'));
    await submission.takeSuggestion('sample.sex-unrecognised');
    expect(submission.staging.samples.all().map(({ fields }) => fields.get('sex'))).toEqual([
      'male',
      'female',
      'female',
    ]);
  });

  it('block a table of samples once none is left', async () => {
    const submission = await stage({ 'samples.csv': 'id,sex\nS1,f\n' }, { target: { kind: 'samples' } });
    expect(submission.rules('error')).toEqual([]);
    await submission.fix({ type: 'drop-samples', samples: ['S1'] });
    expect(submission.rules('error')).toEqual(['submission.no-data']);
  });

  it('compare the same subset of many markers after an edit as in a fresh check', async () => {
    const submission = await staged({ tables: { geno: twins(1500, 150) } });
    await submission.fix({ type: 'drop-markers', markers: ['f1', 'f700', 'f1500'] });
    expect(submission.issue('genotype.samples-near-identical')?.message).toMatch(/“S9” and “S2” agree/);
    expectSameAsFreshCheck(submission);
  });
});

describe('converting base pairs to Mb', () => {
  const positions = (submission: Awaited<ReturnType<typeof staged>>) =>
    ['f1', 'f2', 'f3'].map((name) => submission.fields(name, 'marker').mb);

  it.each([
    [
      'a whole map, its smallest positions included',
      ['1,657', '1,3010274', '1,1.1e7'],
      ['0.000657', '3.010274', '11'],
    ],
    ['a short chromosome of such a map', ['1,3010274', '1,4100000', 'X,9000'], ['3.010274', '4.1', '0.009']],
    ['one stray position, and no other', ['1,3', '1,4', '1,5000001.1'], ['3', '4', '5.0000011']],
    ['only the chromosomes that need it', ['1,3010274', '1,4100000', 'X,9.5'], ['3.010274', '4.1', '9.5']],
  ])('converts %s', async (_what, rows, expected) => {
    const submission = await staged({ tables: { gmap: map('1,1'), pmap: map(...rows) } });
    await submission.takeSuggestion('marker.position-in-base-pairs');
    expect(positions(submission)).toEqual(expected);
  });

  it('leaves a corrected map alone when it is replayed', async () => {
    const submission = await staged({ tables: { pmap: map('1,3000000', '1,4000000', 'X,9000000') } });
    await submission.takeSuggestion('marker.position-in-base-pairs');
    await submission.upload({ 'pmap.csv': map('1,3', '1,5', 'X,9') });
    expect(positions(submission)).toEqual(['3', '5', '9']);
    expect(submission.issue('fix.conflict')).toBeUndefined();
  });
});

describeWithPublicData('published genotypes', () => {
  const published = (name: string, kind: 'cross' | 'genotypes') =>
    stage({ [name]: readFileSync(publicData(name)) }, { target: { kind }, catalog: {} });

  // bxd.zip takes the same way in test/kinds.spec.ts.
  it.each(['DOex.zip', 'iron.zip', 'grav2.zip'])(
    'bring %s to no errors by first suggestions, and lose no call',
    async (name) => {
      const submission = await published(name, 'cross');
      const { markers, calls: before } = submission.report().counts;
      await mendErrors(submission);
      expect(submission.report()).toMatchObject({ errors: 0, counts: { markers, calls: before } });
    },
    120_000,
  );

  it('locate markers that a .geno file repeats on another chromosome', async () => {
    const submission = await published('sample.geno', 'genotypes');
    expect(submission.issue('marker.duplicate')?.examples.map(({ line }) => line)).toEqual([22, 23]);
    await mendErrors(submission);
    expect(submission.report()).toMatchObject({ errors: 0, counts: { markers: 3 } });
    expect(submission.fields('rs6269442', 'marker').chr).toBe('1');
  });
});
