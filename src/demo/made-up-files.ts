import { stringify } from 'csv-stringify/sync';
import { Chance, type Distribution, LINES, MARKERS, measure, QTL } from './made-up-cross.js';

/** The text of each file, by its name. */
export type Files = Record<string, string>;

interface Trait extends Distribution {
  name: string;
  about: string;
  units: string;
}

export const MAPPED_TRAIT = 'body_weight';
/** The cell that the curator asks about. */
export const DOUBTED_CELL = { trait: 'glucose_fasted', sample: 'DEMO17', value: 14.9, meant: 9.4 };

const BODY_TRAITS: Trait[] = [
  {
    name: MAPPED_TRAIT,
    about: 'Morphology: Body weight of males at 12 weeks',
    units: 'g',
    mean: 27,
    spread: 1.6,
    effect: 2.2,
  },
  {
    name: 'fat_mass',
    about: 'Morphology: Fat mass of males at 12 weeks, by MRI',
    units: 'g',
    mean: 4.2,
    spread: 0.6,
    effect: 1.7,
  },
  {
    name: 'tail_length',
    about: 'Morphology: Tail length of males at 12 weeks',
    units: 'mm',
    mean: 84,
    spread: 3.5,
  },
  {
    name: 'femur_length',
    about: 'Musculoskeletal system: Femur length of males at 12 weeks',
    units: 'mm',
    mean: 15.6,
    spread: 0.4,
    effect: 1.9,
    locus: { chromosome: 11, mb: 65 },
  },
];

const BLOOD_TRAITS: Trait[] = [
  {
    name: DOUBTED_CELL.trait,
    about: 'Blood chemistry: Plasma glucose after a 6 h fast',
    units: 'mmol/L',
    mean: 8.4,
    spread: 0.5,
    effect: 0.8,
  },
  {
    name: 'leptin',
    about: 'Blood chemistry: Plasma leptin after a 6 h fast',
    units: 'ng/mL',
    mean: 5.5,
    spread: 0.9,
    effect: 2,
  },
  {
    name: 'cholesterol',
    about: 'Blood chemistry: Plasma total cholesterol after a 6 h fast',
    units: 'mmol/L',
    mean: 2.7,
    spread: 0.35,
  },
];

const ORGAN_TRAITS: Trait[] = [
  {
    name: 'liver_weight',
    about: 'Morphology: Liver wet weight at 16 weeks',
    units: 'g',
    mean: 1.4,
    spread: 0.09,
    effect: 2,
  },
  {
    name: 'heart_weight',
    about: 'Cardiovascular system: Heart wet weight at 16 weeks',
    units: 'mg',
    mean: 140,
    spread: 11,
  },
  {
    name: 'kidney_weight',
    about: 'Renal system: Kidney wet weight at 16 weeks, left side',
    units: 'mg',
    mean: 190,
    spread: 16,
    effect: 0.7,
  },
  {
    name: 'spleen_weight',
    about: 'Morphology: Spleen wet weight at 16 weeks',
    units: 'mg',
    mean: 82,
    spread: 9,
  },
];

const CONTROL = 'pheno: values.csv\nphenocovar: traits.csv\n';

function descriptions(traits: Trait[]): string[][] {
  const rows = traits.map(({ name, about, units }) => [name, `${about} (made up) [${units}]`, units]);
  return [['id', 'description', 'units'], ...rows];
}

/** Lines in rows and traits in columns, under a header. */
function sheet(traits: Trait[], column: (trait: Trait) => string[]): string[][] {
  const columns = traits.map(column);
  const rows = LINES.map((line, at) => [line, ...columns.map((cells) => cells[at] ?? '')]);
  return [['id', ...traits.map(({ name }) => name)], ...rows];
}

function valueSheet(traits: Trait[], chance: Chance): string[][] {
  return sheet(traits, (trait) => measure(chance, trait).map((value) => value.toPrecision(3)));
}

/** Types over one cell, which is found by its row's name and its column's header. */
function overtype(table: string[][], name: string, header: string, text: (was: string) => string): void {
  const row = table.find(([first]) => first === name);
  const column = table[0]?.indexOf(header) ?? -1;
  if (row?.[column] === undefined) throw new Error(`The table has no cell for ${name} and ${header}.`);
  row[column] = text(row[column]);
}

/** Genotypes, maps and body measurements with standard errors, as R/qtl2 lays them out. */
export function crossFiles(): Files {
  const chance = new Chance(1_234_567);
  const errors = ({ spread }: Trait): string[] =>
    LINES.map(() => (spread * (0.2 + 0.3 * chance.uniform())).toPrecision(2));
  const calls = MARKERS.map(({ name, alleles }) => [name, ...alleles.map((allele) => (allele ? 'B' : 'A'))]);
  const map = (unit: 'cm' | 'mb'): string =>
    stringify([
      ['marker', 'chr', 'pos'],
      ...MARKERS.map((marker) => [marker.name, marker.chromosome, marker[unit]]),
    ]);
  return {
    'control.yaml': `${CONTROL}phenose: errors.csv
phenonum: counts.csv
crosstype: risib
geno: genotypes.csv
geno_transposed: true
genotypes: { A: 1, B: 2 }
gmap: gmap.csv
pmap: pmap.csv
`,
    'values.csv': stringify(valueSheet(BODY_TRAITS, chance)),
    'errors.csv': stringify(sheet(BODY_TRAITS, errors)),
    'counts.csv': stringify(
      sheet(BODY_TRAITS, () => LINES.map(() => String(4 + Math.floor(5 * chance.uniform())))),
    ),
    'traits.csv': stringify(descriptions(BODY_TRAITS)),
    'genotypes.csv': stringify([['marker', ...LINES], ...calls]),
    'gmap.csv': map('cm'),
    'pmap.csv': map('mb'),
  };
}

/** Free of errors, but with one value for a curator to doubt. */
export function bloodFiles(): Files {
  const values = valueSheet(BLOOD_TRAITS, new Chance(7_654_321));
  overtype(values, DOUBTED_CELL.sample, DOUBTED_CELL.trait, () => String(DOUBTED_CELL.value));
  return {
    'control.yaml': CONTROL,
    'values.csv': stringify(values),
    'traits.csv': stringify(descriptions(BLOOD_TRAITS)),
  };
}

/** The slips of a spreadsheet that was kept at the bench. Each has a suggestion that mends it. */
export function messyFiles(): Files {
  const values = valueSheet(ORGAN_TRAITS, new Chance(24_681_357));
  for (const line of ['DEMO9', 'DEMO31', 'DEMO44']) overtype(values, line, 'spleen_weight', () => 'n/a');
  for (const line of ['DEMO12', 'DEMO13']) overtype(values, line, 'heart_weight', (was) => `${was} mg`);
  overtype(values, 'DEMO21', 'liver_weight', (was) => was.replace('.', ','));
  overtype(values, 'DEMO38', 'kidney_weight', (was) => `${was}0`);
  overtype(values, 'DEMO52', 'heart_weight', () => '-999');
  overtype(values, 'DEMO3', 'id', () => 'DEMO03');
  overtype(values, 'DEMO27', 'id', () => 'Demo-27');
  const traits = descriptions(ORGAN_TRAITS);
  overtype(traits, 'spleen_weight', 'units', () => '');
  return { 'control.yaml': CONTROL, 'values.csv': stringify(values), 'traits.csv': stringify(traits) };
}

/** A probe set beside each marker. One in eight, and the one at the QTL, depends on its own locus. */
export function expressionFiles(): Files {
  const chance = new Chance(13_579_246);
  const averages = [['id', ...LINES]];
  const errors = [['id', ...LINES]];
  const annotation = [['id', 'symbol', 'chr', 'mb', 'description', 'geneid', 'strand_gene', 'strand_probe']];
  for (const [at, locus] of MARKERS.entries()) {
    const name = `${900_001 + at}_at`;
    const atQtl = locus.chromosome === QTL.chromosome && locus.mb === QTL.mb;
    const levels = measure(chance, {
      mean: 6 + 7 * chance.uniform(),
      spread: 0.2,
      effect: atQtl || at % 8 === 0 ? 3 : 0,
      locus,
    });
    averages.push([name, ...levels.map((level) => level.toFixed(3))]);
    errors.push([name, ...levels.map(() => (0.03 + 0.1 * chance.uniform()).toFixed(6))]);
    const about = atQtl ? 'made-up regulator of fat storage' : `made-up gene ${at + 1}`;
    const strand = chance.uniform() < 0.5 ? '+' : '-';
    const mb = (locus.mb + 0.5 * chance.uniform()).toFixed(6);
    annotation.push([
      name,
      `Mkup${at + 1}`,
      String(locus.chromosome),
      mb,
      about,
      String(999_000_001 + at),
      strand,
      strand,
    ]);
  }
  return {
    'averages.csv': stringify(averages),
    'se.csv': stringify(errors),
    'annotation.csv': stringify(annotation),
  };
}
