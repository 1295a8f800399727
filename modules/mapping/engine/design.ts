import { Refusal } from '../../refusal/index.js';
import type { Cell } from '../../staging/index.js';
import { counted, listed, quoted } from '../../words/index.js';
import { type LeftOut, matchSamples, type Phenotypes } from './matching.js';

const FEWEST_SAMPLES = 6;
const FEW_SAMPLES = 20;
/** A covariate with no more whole values than this may be labels, such as batches. */
const FEW_LABELS = 8;
/** The share of a column's variance below which the columns before it are taken to explain it. */
const EXPLAINED = 1e-10;

/** The model to fit. Its columns have a number for each of `used`. */
export interface Design {
  /** How many samples the genotypes have. */
  genotyped: number;
  /** Places among those samples, in rising order. */
  used: number[];
  trait: number[];
  covariates: number[][];
  leftOut: LeftOut[];
  notes: string[];
}

/** Matches samples by name, and refuses a model that GEMMA could not fit or would fit to nothing. */
export function designOf(phenotypes: Phenotypes, genotyped: readonly string[]): Design {
  const { pairs, leftOut } = matchSamples(phenotypes, genotyped);
  const { trait } = phenotypes;
  const name = quoted(trait.name);
  const requireSamples = (fewest: number): void => {
    if (pairs.length >= fewest) return;
    const found =
      pairs.length === 0 ? 'No sample has' : `Only ${counted(pairs.length, 'sample has', 'samples have')}`;
    const needs = `a value of ${name}${phenotypes.covariates.length > 0 ? ', every covariate' : ''} and genotypes`;
    const why = leftOut.map(({ message }) => message);
    throw new Refusal(
      'conflict',
      [`${found} ${needs}, and this mapping needs at least ${fewest}.`, ...why].join(' '),
    );
  };
  requireSamples(FEWEST_SAMPLES);
  const values = pairs.map(({ own }) => Number(trait.values[own]));
  if (new Set(values).size === 1) {
    throw new Refusal(
      'conflict',
      `${name} is ${values[0] ?? ''} in all ${pairs.length} samples that have genotypes, so there is nothing to map.`,
    );
  }

  const factors = phenotypes.covariates.map((covariate) => ({
    ...covariate,
    cells: pairs.map(({ own }) => covariate.values[own] ?? null),
  }));
  requireSamples(factors.reduce((sum, { cells }) => sum + (levelsOf(cells)?.length ?? 1), FEWEST_SAMPLES));
  const basis: number[][] = [];
  const covariates = factors.flatMap((covariate) => {
    const columns = columnsOf(covariate.cells).map(standardised);
    if (columns.length > 0 && columns.every((column) => extend(basis, column))) return columns;
    throw new Refusal(
      'conflict',
      `Among the samples to be mapped, the covariate ${quoted(covariate.name)} is constant or follows from the other covariates. Leave it out.`,
    );
  });
  if (!extend(basis, standardised(values))) {
    throw new Refusal(
      'conflict',
      `The covariates explain all of ${name}, so there is nothing to map. Leave out the one that repeats it.`,
    );
  }

  const rescale = isOutOfScale(values);
  const notes = [
    ...factors.flatMap((covariate) => treatmentOf(covariate.name, covariate.cells)),
    ...(pairs.length < FEW_SAMPLES
      ? [`With only ${pairs.length} samples, the test’s p-values tend to be too small.`]
      : []),
    ...(rescale
      ? [
          'The trait was standardised, because GEMMA loses precision at its scale. Only logl_H1 depends on that.',
        ]
      : []),
  ];
  const used = pairs.map(({ theirs }) => theirs);
  return {
    genotyped: genotyped.length,
    used,
    trait: rescale ? standardised(values) : values,
    covariates,
    leftOut,
    notes,
  };
}

/** A stray word makes a level of its own, and numbered batches make a slope. Neither must pass unseen. */
function treatmentOf(name: string, cells: readonly Cell[]): string[] {
  const values = [...new Set(cells)];
  const [covariate, shown] = [
    `The covariate ${quoted(name)}`,
    values.map((value) => quoted(String(value), 20)),
  ];
  if (levelsOf(cells))
    return [
      `${covariate} was fitted as a factor with ${values.length} levels: ${listed(shown, FEW_LABELS)}.`,
    ];
  // With two values, a slope and a factor are the same.
  if (values.length < 3 || values.length > FEW_LABELS || !values.every(Number.isInteger)) return [];
  return [
    `${covariate} was fitted as a quantity. If ${listed(shown, FEW_LABELS)} are only labels, put a letter before each.`,
  ];
}

/** A factor's levels, less the first, for which the intercept stands. */
function levelsOf(cells: readonly Cell[]): Cell[] | undefined {
  return cells.some((cell) => typeof cell === 'string') ? [...new Set(cells)].slice(1) : undefined;
}

function columnsOf(cells: readonly Cell[]): number[][] {
  return levelsOf(cells)?.map((level) => cells.map((cell) => Number(cell === level))) ?? [cells.map(Number)];
}

function meanProduct(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, at) => sum + value * (b[at] ?? NaN), 0) / a.length;
}

function spreadOf(values: readonly number[]): { mean: number; sd: number } {
  // Measured from the first value, a constant column has no spread at all, whatever the rounding.
  const [origin = 0] = values;
  const mean = origin + values.reduce((sum, value) => sum + (value - origin), 0) / values.length;
  const centred = values.map((value) => value - mean);
  return { mean, sd: Math.sqrt(meanProduct(centred, centred)) };
}

function standardised(values: readonly number[]): number[] {
  const { mean, sd } = spreadOf(values);
  return values.map((value) => (value - mean) / sd);
}

/** GEMMA puts a floor under sums of squares, and forms them without centring. Either gives wrong p-values silently. */
function isOutOfScale(values: readonly number[]): boolean {
  const { mean, sd } = spreadOf(values);
  return sd < 1e-3 || sd > 1e6 || Math.abs(mean) > 1e3 * sd;
}

/** Adds to an orthonormal basis what is new in a standardised column, and says whether there was anything. */
function extend(basis: number[][], column: number[]): boolean {
  const rest = basis.reduce((left, axis) => {
    const share = meanProduct(left, axis);
    return left.map((value, at) => value - share * (axis[at] ?? NaN));
  }, column);
  const isNew = meanProduct(rest, rest) > EXPLAINED;
  if (isNew) basis.push(standardised(rest));
  return isNew;
}
