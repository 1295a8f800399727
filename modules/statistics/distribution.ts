/** A figure that the values are too few to give is NaN. */
export interface Summary {
  n: number;
  mean: number;
  /** With n − 1 in the denominator. */
  sd: number;
  /** Of the mean. */
  se: number;
  min: number;
  q1: number;
  median: number;
  q3: number;
  max: number;
}

export interface Bin {
  from: number;
  /** Only the last bin includes its upper edge. */
  to: number;
  count: number;
}

const MOST_BINS = 40;

/** The values that are not NaN, in ascending order. */
function sortedPresent(values: Float64Array): Float64Array {
  return values.filter((value) => !Number.isNaN(value)).sort();
}

/** Interpolates between the nearest two values, as R (type 7) and NumPy do by default. */
function quantile(sorted: Float64Array, p: number): number {
  const place = (sorted.length - 1) * p;
  const below = sorted[Math.floor(place)] ?? NaN;
  const above = sorted[Math.ceil(place)] ?? NaN;
  return below + (above - below) * (place - Math.floor(place));
}

export function summarise(values: Float64Array): Summary {
  const sorted = sortedPresent(values);
  const n = sorted.length;
  const [min, median, max] = [quantile(sorted, 0), quantile(sorted, 0.5), quantile(sorted, 1)];
  const mean = median + sorted.reduce((sum, value) => sum + (value - median), 0) / n;
  const scale = max - min || 1;
  const squares = sorted.reduce((sum, value) => sum + ((value - mean) / scale) ** 2, 0);
  const sd = n > 1 ? scale * Math.sqrt(squares / (n - 1)) : NaN;
  return {
    n,
    mean,
    sd,
    se: sd / Math.sqrt(n),
    min,
    q1: quantile(sorted, 0.25),
    median,
    q3: quantile(sorted, 0.75),
    max,
  };
}

/** Bins of one round width, about as many as the square root of the number of values. */
export function histogram(values: Float64Array): Bin[] {
  const sorted = sortedPresent(values);
  const [min, max] = [sorted[0], sorted.at(-1)];
  if (min === undefined || max === undefined) return [];
  const edges = roundEdges(min, max, Math.min(MOST_BINS, Math.max(5, Math.sqrt(sorted.length))));
  let counted = 0;
  return edges.slice(1).map((to, at) => {
    const before = counted;
    if (at === edges.length - 2) counted = sorted.length;
    else while ((sorted[counted] ?? Infinity) < to) counted++;
    return { from: edges[at] ?? min, to, count: counted - before };
  });
}

function roundEdges(min: number, max: number, bins: number): number[] {
  const rough = (max - min) / bins;
  const power = Math.floor(Math.log10(rough));
  const digit = [1, 2, 5].find((candidate) => candidate * 1.5 * 10 ** power >= rough) ?? 10;
  const first = Math.floor(min / (digit * 10 ** power)) - 1;
  // There are no round edges for values that hardly differ, or whose difference overflows.
  if (!(Math.abs(first) < 1e13 && Number.isFinite(rough))) return [min, max];
  // Read from decimal text, an edge of 0.3 is the very number that a file's 0.3 is.
  const edge = (step: number): number => Number(`${step * digit}e${power}`);
  let step = first;
  while (edge(step + 1) <= min) step++;
  const edges = [edge(step)];
  while (edge(step) < max) edges.push(edge(++step));
  return edges;
}
