import { Distribution } from './distribution.js';

export interface Bin {
  from: number;
  /** Only the last bin includes its upper edge. */
  to: number;
  count: number;
}

const MOST_BINS = 40;

/** Bins of one round width, about as many as the square root of the number of values. */
export function histogram(values: Float64Array): Bin[] {
  const { sorted } = new Distribution(values);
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
