import { describe, expect, it } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { type Kind, KINDS } from '../../modules/formats/index.js';
import { bundleOf, stage, type Staged } from '../support/staged.js';
import { dataOf, exported, unzipped } from './exported.js';

const AWKWARD = [
  '#1',
  '=1+1',
  '+a',
  '-b',
  '-5',
  '@c',
  "'",
  "'=d",
  "''#e",
  "'NA",
  "o'x",
  'NA',
  '007',
  '1e3',
  'a,b',
  'a;=b',
  'a\tb',
  'a "b"',
  '"',
  'c\\"',
  'a b',
  'µg',
  '-',
  'value',
  'TRUE',
];
const name = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...AWKWARD) },
  fc.stringMatching(/^[#=+@'",;|\\-]{1,3}[a-z0-9]{1,2}$/),
);
const names = (minLength: number) =>
  fc.uniqueArray(name, { minLength, maxLength: 4, selector: (text) => text.toLowerCase() });
const number = fc.oneof(
  fc.constantFrom(0, -1, 5e-324, -1.7976931348623157e308, 1e21, 0.1 + 0.2),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
);
const streamOf = (cell: fc.Arbitrary<string>) =>
  fc.infiniteStream(fc.oneof({ weight: 4, arbitrary: cell }, fc.constant('')));

const studies = fc.record({
  traits: names(1),
  markers: names(1),
  samples: names(2),
  founders: names(1),
  field: name,
  numbers: streamOf(
    fc.oneof(
      { weight: 9, arbitrary: number.map(String) },
      fc.constantFrom('<0.05', '=A1', 'NA', "'7", '1,5'),
    ),
  ),
  texts: streamOf(fc.oneof(name, fc.constant('two\nlines'))),
  calls: streamOf(fc.constantFrom('+/+', '+/-', '-/-', '?')),
});
type Study = typeof studies extends fc.Arbitrary<infer Value> ? Value : never;

/** Written without the exporter's code: every cell is quoted, and only an empty one is missing. */
function table(rows: string[], columns: string[], cells: Iterator<string>) {
  const lines = [
    ['id', ...columns],
    ...rows.map((row) => [row, ...columns.map((): string => cells.next().value)]),
  ];
  return lines.map((line) => `${line.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(',')}\n`).join('');
}

function filesOf(kind: Kind, { traits, markers, samples, founders, field, numbers, texts, calls }: Study) {
  const values = () =>
    kind === 'expression' ? table(traits, samples, numbers) : table(samples, traits, numbers);
  const tables = {
    ...(kind !== 'genotypes' &&
      kind !== 'samples' && {
        pheno: values(),
        phenose: values(),
        phenonum: values(),
        phenocovar: table(traits, ['description', field], texts),
      }),
    ...((kind === 'genotypes' || kind === 'cross') && {
      geno: table(samples, markers, calls),
      founder_geno: table(founders, markers, calls),
      gmap: table(markers, ['chr', 'cm', 'source'], texts),
      pmap: table(
        markers,
        ['mb'],
        fc.sample(streamOf(number.map(String)), { seed: markers.length, numRuns: 1 })[0]!,
      ),
    }),
    covar: table(samples, ['diet', field], texts),
  };
  return bundleOf(tables, {
    sep: ',',
    'na.strings': [''],
    crosstype: 'do',
    genotypes: { '+/+': 1, '+/-': 2, '-/-': 3 },
  });
}

async function uploadedAgain(staged: Staged, kind: Kind) {
  const { bytes } = await exported(staged, { format: 'rqtl2' });
  return { bytes, again: await stage({ 'export.zip': bytes }, { target: { kind } }) };
}

describe('an exported bundle', () => {
  it.each(KINDS)(
    'of %s uploads again to the same data, and has no cell that a spreadsheet would run',
    async (kind) => {
      const property = fc.asyncProperty(studies, async (study) => {
        const staged = await stage(filesOf(kind, study), { target: { kind } });
        const { bytes, again } = await uploadedAgain(staged, kind);
        expect(
          dataOf(staged)
            .samples.filter(({ founder }) => !founder)
            .map((sample) => sample.name),
        ).toEqual(study.samples);
        expect(dataOf(again)).toEqual(dataOf(staged));
        const tables = Object.entries(await unzipped(bytes)).filter(([file]) => file.endsWith('.csv'));
        const cells = tables.flatMap(([, text]) => parse(text).flat());
        expect(cells.filter((cell) => /^[=+@-]/.test(cell) && !(Number(cell) < 0))).toEqual([]);
        for (const each of [staged, again]) each.staging.close();
      });
      await fc.assert(property, { seed: 20_210_127, numRuns: 15, endOnFailure: true });
    },
  );

  it('keeps a fix, namesakes, cross information in a file of its own, and heterozygotes of inbred lines', async () => {
    const tables = {
      pheno: 'id,w,w\nS1,1,2\nS2,3,4\n',
      phenocovar: 'id,description\nw,\nw,The second\nabsent,Only described\n',
      geno: 'id,m1,m2\nS1,B,H\nS2,D,B\n',
      gmap: 'id,chr,pos\nm1,1,0\nm2,1,-0.5\n',
    };
    const control = {
      crosstype: 'riself',
      genotypes: { B: 1, D: 2, H: 3 },
      cross_info: { file: 'funnel.csv' },
    };
    const staged = await stage(
      { ...bundleOf(tables, control), 'funnel.csv': 'id,first,second\nS1,1,2\nS2,2,1\n' },
      { target: { kind: 'cross' } },
    );
    await staged.fix({ type: 'rename-sample', from: 'S1', to: '=S1' });
    const { bytes, again } = await uploadedAgain(staged, 'cross');
    expect(dataOf(again)).toEqual(dataOf(staged));
    const files = await unzipped(bytes);
    expect(JSON.parse(files['control.json']!)).toMatchObject({
      ...control,
      cross_info: { file: 'cross_info.csv' },
    });
    expect(files['cross_info.csv']).toBe("id,first,second\n'=S1,1,2\nS2,2,1\n");
  });

  it('is the only kind of upload that loses its apostrophes', async () => {
    expect((await stage(bundleOf({ pheno: "id,'=a\n'-1,5\n" }))).cells()).toEqual({ "'=a": { "'-1": 5 } });
  });
});
