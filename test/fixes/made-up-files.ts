import fc from 'fast-check';
import { traitFingerprint } from '../../modules/checks/index.js';
import { bundleOf, type StageOptions } from '../support/staged.js';

const SAMPLES = ['S1', 'S2', 'S3', 'S4', 'S5', 'S6', 'S7'];
const STEADY = [21.4, 2, 1, 19.25, 130, 18, 20.5];

function table(rows: readonly (readonly (string | number)[])[]) {
  return rows.map((row) => `${row.join(',')}\n`).join('');
}

const cellsOf = (...choices: string[]) =>
  fc.array(fc.constantFrom(...choices), { minLength: 8, maxLength: 8 });

/** A small cross with one of nearly every fault: twins, namesakes, replicates, text, orphans and a short row. */
export const madeUpFiles = fc
  .record({
    noisy: cellsOf('1', '2', '-9', '0', '21.4', 'NA', 'n/a', '12 mg'),
    other: cellsOf('1', '2', '3.5', 'NA', 'NA'),
    calls: cellsOf('B', 'D', 'B', 'D', 'H', 'U', '-'),
    lastTrait: fc.constantFrom('tail', 'Length', 'length'),
    shortRow: fc.boolean(),
  })
  .map(({ noisy, other, calls, lastTrait, shortRow }) =>
    bundleOf(
      {
        pmap: 'marker,mb\nrs1,3010274\n',
        pheno: table([
          ['id', 'weight', 'twin', 'noisy', 'length', lastTrait],
          ...SAMPLES.map((name, at) => [
            name,
            STEADY[at]!,
            STEADY[at]!,
            noisy[at]!,
            other[at]!,
            other[at + 1]!,
          ]),
          ['S7', 22, 22, 'NA', other[7]!, 'NA'],
          ...(shortRow ? [['S8', 1, 2]] : []),
        ]),
        phenose: table([
          ['id', 'weight', 'length'],
          ['S1', 0.5, 0.1],
          ['S2', 0.25, 0.2],
          ['S0', 'NA', 0.3],
        ]),
        phenonum: table([
          ['id', 'weight', 'length'],
          ['S1', 4, 2],
          ['S2', 3, 'NA'],
          ['S0', 'NA', 2],
        ]),
        phenocovar: table([
          ['id', 'description', 'units'],
          ['weight', 'Morphology: Body weight [g]', 'g'],
          ['twin', 'Morphology: Body weight again [g]', ''],
          ['unmeasured', 'Never measured', 'cm'],
        ]),
        covar: table([
          ['id', 'sex'],
          ['S1', 'female'],
          ['S2', 'male'],
          ['Spare', 'female'],
        ]),
        geno: table([
          ['id', 'rs1', 'rs2'],
          ...[...SAMPLES.slice(0, 4), 'Typed'].map((name, at) => [name, calls[at]!, calls[at + 3]!]),
        ]),
        gmap: table([
          ['marker', 'chr', 'pos'],
          ['rs1', 1, 2.5],
          ['rs2', 1, 7],
          ['rs3', 'X', 1],
        ]),
      },
      { genotypes: { B: 1, D: 2 }, 'na.strings': ['NA', '-'] },
    ),
  );

const promotedWeight = traitFingerprint('Morphology: Body weight [g]', [
  ...SAMPLES.map((name, at) => [name, STEADY[at]!] as const),
  ['S7', 22],
]);

export const CATALOG: StageOptions['catalog'] = {
  members: [...SAMPLES.slice(0, 5), { name: 'BXD1', aliases: ['S6'] }],
  categories: ['Morphology'],
  chromosomes: [{ name: '1', length: 195e6 }],
  known: [
    { axis: 'sample', name: 'S7', populations: ['Other'] },
    { axis: 'trait', name: 'weight', promoted: { number: 10001, fingerprint: promotedWeight } },
    { axis: 'marker', name: 'rs1', chr: '1', mb: 3 },
  ],
};
