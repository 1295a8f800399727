import { type Cell, type Cells, type Layer, LAYERS } from '../../staging/index.js';
import { quoted } from '../../words/index.js';
import { increaseBy, weightedMean } from './decimal.js';

/** What one feature has for one sample. An SE and an N belong to their value, and move with it. */
export type Measurement = Record<Layer, Cell>;

export const NO_MEASUREMENT: Measurement = { value: null, se: null, n: null };

export function measurementAt({ value, se, n }: Cells, sampleId: number): Measurement {
  return { value: value.get(sampleId), se: se.get(sampleId), n: n.get(sampleId) };
}

export function setMeasurement(cells: Cells, sampleId: number, measurement: Measurement): void {
  for (const layer of LAYERS) cells[layer].set(sampleId, measurement[layer]);
}

export function isEmpty({ value, se, n }: Measurement): boolean {
  return value === null && se === null && n === null;
}

export function clashingLayers(a: Measurement, b: Measurement): Layer[] {
  return LAYERS.filter((layer) => a[layer] !== null && b[layer] !== null && a[layer] !== b[layer]);
}

/** The other fills the gaps, unless it is of another value. */
export function preferring(kept: Measurement, other: Measurement): Measurement {
  if (clashingLayers(kept, other).includes('value')) return kept;
  return { value: kept.value ?? other.value, se: kept.se ?? other.se, n: kept.n ?? other.n };
}

interface Group {
  value: number;
  se: number | null;
  n: number | null;
}

function faultOf(measurement: Measurement): string | undefined {
  const { value, se, n } = measurement;
  const text = LAYERS.map((layer) => measurement[layer]).find((cell) => typeof cell === 'string');
  if (text !== undefined) return `${quoted(text)} is not a number`;
  if (value === null) return 'an SE or N has no value';
  if (typeof se === 'number' && se < 0) return `an SE is ${se}`;
  return typeof n === 'number' && !(Number.isSafeInteger(n) && n > 0) ? `an N is ${n}` : undefined;
}

/** That of all the individuals together: the spread within each group, and that between the groups. */
function pooledError(groups: readonly Group[], mean: number, total: number): number | null {
  if (groups.some(({ se, n }) => se === null && (n ?? 1) > 1)) return null;
  const deviation = increaseBy(-mean);
  let squares = 0;
  for (const group of groups) {
    const n = group.n ?? 1;
    squares += n * deviation(group.value) ** 2 + (n > 1 ? n * (n - 1) * (group.se ?? 0) ** 2 : 0);
  }
  return Math.sqrt(squares / (total - 1) / total);
}

/**
 * The mean, SE and N of replicates, or the reason that there is none. A bare value is one individual.
 * Replicates that are averages themselves are weighted by their N, so each of them must have one.
 */
export function averageOf(replicates: readonly Measurement[]): Measurement | string {
  const present = replicates.filter((each) => !isEmpty(each));
  const fault = present.map(faultOf).find((each) => each !== undefined);
  if (fault !== undefined) return fault;
  const groups = present as Group[];
  const [first] = groups;
  if (!first) return NO_MEASUREMENT;
  if (groups.length === 1) return { ...first, n: first.n ?? (first.se === null ? 1 : null) };

  const bare = groups.every(({ se, n }) => se === null && n === null);
  if (!bare && groups.some(({ n }) => n === null))
    return 'they are averages already, and one has no N to weight it by';
  const terms = groups.map(({ value, n }) => ({ value, weight: n ?? 1 }));
  const n = terms.reduce((total, { weight }) => total + weight, 0);
  const value = weightedMean(terms);
  const se = pooledError(groups, value, n);
  return Number.isFinite(se ?? 0) ? { value, se, n } : 'the values are too large to have an SE';
}
