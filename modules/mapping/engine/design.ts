import { looseKey } from '../../checks/index.js';
import { Refusal } from '../../refusal/index.js';
import { type Cell, groupByName } from '../../staging/index.js';
import { counted, listed, nameKey, quoted } from '../../words/index.js';

const FEWEST_SAMPLES = 6;
const FEW_SAMPLES = 20;
/** The share of a column's variance below which the columns before it are taken to explain it. */
const EXPLAINED = 1e-10;

/** A trait and its covariates. The lists run in parallel with `samples`. */
export interface Phenotypes {
  samples: readonly string[];
  /** Text is a cell that could not be read as a number. */
  trait: { name: string; values: readonly Cell[] };
  /** One with text in it is a factor. */
  covariates: readonly { name: string; values: readonly Cell[] }[];
}

export interface LeftOut {
  reason: 'not-numeric' | 'ambiguous' | 'spelling' | 'no-genotypes' | 'no-covariate';
  samples: string[];
  message: string;
}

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

interface Pair {
  /** Among the phenotypes' samples. */
  own: number;
  /** Among the genotypes' samples. */
  theirs: number;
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
    ...factors.flatMap((covariate) => {
      const levels = levelsOf(covariate.cells);
      return levels
        ? `The covariate ${quoted(covariate.name)} was fitted as a factor with ${levels.length + 1} levels.`
        : [];
    }),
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

const REASONS: Record<LeftOut['reason'], string> = {
  'not-numeric': 'the value is not a number. Correct it under Issues.',
  ambiguous: 'the name occurs more than once. Merge or rename the repeats.',
  spelling:
    'the genotypes spell the name differently, and names are never guessed. Rename them, with the suggestion under Issues or a “rename-sample” fix, and map again.',
  'no-genotypes': 'the genotypes have no sample of that name.',
  'no-covariate': 'a covariate is missing.',
};

/** A sample with no value was not measured, and so does not count as left out. */
function matchSamples(
  { samples, trait, covariates }: Phenotypes,
  genotyped: readonly string[],
): { pairs: Pair[]; leftOut: LeftOut[] } {
  const theirs = groupByName(genotyped.map((name, at) => ({ name, at })));
  const measured = samples
    .map((name, at) => ({ name, at }))
    .filter(({ at }) => (trait.values[at] ?? null) !== null);
  const own = groupByName(measured);
  const alike = new Map(genotyped.map((name) => [looseKey(name), name]));

  const pairs: Pair[] = [];
  const lost = new Map<LeftOut['reason'], string[]>();
  const leaveOut = (reason: LeftOut['reason'], name: string): void => {
    if (!lost.get(reason)?.push(name)) lost.set(reason, [name]);
  };
  for (const { name, at } of measured) {
    const [match, second] = theirs.get(nameKey(name)) ?? [];
    if (typeof trait.values[at] === 'string') leaveOut('not-numeric', name);
    else if (!match) leaveOut(alike.has(looseKey(name)) ? 'spelling' : 'no-genotypes', name);
    else if (second || own.get(nameKey(name))?.length !== 1) leaveOut('ambiguous', name);
    else if (covariates.some(({ values }) => (values[at] ?? null) === null)) leaveOut('no-covariate', name);
    else pairs.push({ own: at, theirs: match.at });
  }

  const leftOut = Array.from(lost, ([reason, names]) => {
    const shown = names.map((name) =>
      reason === 'spelling' ? `${quoted(name)} for ${quoted(alike.get(looseKey(name)) ?? '')}` : quoted(name),
    );
    const message = `${counted(names.length, 'sample was', 'samples were')} left out (${listed(shown)}): ${REASONS[reason]}`;
    return { reason, samples: names, message };
  });
  return { pairs: pairs.sort((a, b) => a.theirs - b.theirs), leftOut };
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
