import { zipOf } from '../support/archives.js';
import type { Files } from '../support/submissions.js';

const SAMPLES = ['L1', 'L2', 'L3', 'L4', 'L5', 'L6', 'L7', 'Lø8'];
/** Zero, a gap, and numbers that survive only as 64-bit floats. */
export const AWKWARD = [
  '0',
  'NA',
  '0.30000000000000004',
  '-1.5e-7',
  '123456789.12345679',
  '21.5',
  '19',
  '7.25',
];
const PLAIN = ['20.5', '21', '19.75', '22.25', '26', '27.5', '25.25', '28'];

function csv(...rows: unknown[][]) {
  return rows.map((row) => `${row.join(',')}\n`).join('');
}

function byLine(columns: Record<string, string[]>, samples = SAMPLES) {
  const rows = samples.map((sample, at) => [sample, ...Object.values(columns).map((cells) => cells[at])]);
  return csv(['id', ...Object.keys(columns)], ...rows);
}

function described(...traits: string[]) {
  return csv(
    ['id', 'description', 'units'],
    ...traits.map((name) => [name, `Morphology: Made-up ${name} [µg]`, 'µg']),
  );
}

export function phenotypeFiles(trait: string, values = PLAIN, samples = SAMPLES): Files {
  return {
    'control.yaml': 'pheno: pheno.csv\nphenocovar: traits.csv\n',
    'pheno.csv': byLine({ [trait]: values }, samples),
    'traits.csv': described(trait),
  };
}

/** The tidy rows of `phenotypeFiles(trait, AWKWARD, samples)`. */
export function awkwardRows(trait: string, samples = SAMPLES) {
  return samples
    .map((sample, at) => ({ trait, sample, value: AWKWARD[at] }))
    .filter(({ value }) => value !== 'NA');
}

export const MESSY_FILES = phenotypeFiles(
  'liver',
  ['n/a', '12 µg', '<0.5', ...PLAIN.slice(3)],
  [...SAMPLES.slice(0, -1), 'Stranger'],
);

export function genotypeFiles(prefix: string): Files {
  const calls = ['AAAABBBB', 'AAABBBBA', 'ABABABAB', 'BBAAABBA', 'AABBAABB', 'ABBA-AHB'];
  const markers = calls.map((_, at) => `${prefix}${at + 1}`);
  const map = (step: number) =>
    csv(['marker', 'chr', 'pos'], ...markers.map((name, at) => [name, at < 3 ? 1 : 2, step * (at + 1)]));
  return {
    'control.yaml':
      "crosstype: f2\ngeno: geno.csv\ngmap: gmap.csv\npmap: pmap.csv\nna.strings: [NA, '-']\ngenotypes: { A: 1, H: 2, B: 3 }\n",
    'geno.csv': byLine(Object.fromEntries(markers.map((name, at) => [name, calls[at]!.split('')]))),
    'gmap.csv': map(2.5),
    'pmap.csv': map(5.125),
  };
}

export async function crossBundle(): Promise<Files> {
  const genotypes = genotypeFiles('m');
  const zip = await zipOf({
    ...genotypes,
    'control.yaml': `${String(genotypes['control.yaml'])}pheno: pheno.csv\nphenose: se.csv\nphenonum: n.csv\nphenocovar: traits.csv\n`,
    'pheno.csv': byLine({ weight: PLAIN, awkward: AWKWARD }),
    'se.csv': byLine({ weight: PLAIN.map((_, at) => String(at / 8)) }),
    'n.csv': byLine({ weight: PLAIN.map((_, at) => String(at + 1)) }),
    'traits.csv': described('weight', 'awkward'),
  });
  return { 'cross.zip': zip };
}

export const EXPRESSION_FILES: Files = {
  'averages.csv': csv(
    ['id', ...SAMPLES],
    ['1_at', ...PLAIN],
    ['2_at', 0, 'NA', 8.125, 8.5, 9, 7.875, 8.25, 9.5],
  ),
  'se.csv': csv(['id', ...SAMPLES], ['1_at', ...SAMPLES.map((_, at) => (at + 1) / 64)]),
  'annotation.csv': csv(
    ['id', 'symbol', 'chr', 'mb', 'description', 'geneid', 'strand_gene', 'strand_probe'],
    ['1_at', 'Mkup1', 1, 3.5, 'made-up gene 1', 999_000_001, '+', '+'],
    ['2_at', 'Mkup2', 2, 7.25, 'made-up gene 2', 999_000_002, '-', '+'],
  ),
};

export const SAMPLE_FILES: Files = {
  'samples.csv': byLine({
    sex: SAMPLES.map((_, at) => (at % 2 ? 'male' : 'female')),
    diet: SAMPLES.map((_, at) => (at < 4 ? 'chow' : 'high fat')),
  }),
};
