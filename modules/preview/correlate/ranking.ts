import { Pace } from '../../pace/index.js';
import { pearson, spearman } from '../../statistics/index.js';

export const METHODS = ['pearson', 'spearman'] as const;
export type Method = (typeof METHODS)[number];
export const DEFAULT_LEAST_N = 8;

const MOST_KEPT = 500;
const ALLOWED_MS = 10_000;

export interface Candidate<Trait> {
  trait: Trait;
  /** In the order of the samples of the trait that it is compared with. */
  values: Float64Array;
}

export interface Coefficients {
  pearson: number;
  spearman: number;
  n: number;
}

export interface Ranking<Trait> {
  /** The strongest first, whatever their sign. */
  strongest: (Coefficients & { trait: Trait })[];
  compared: number;
  /** Traits that share too few samples, or that have no correlation because one side does not vary. */
  skipped: number;
  cutShort: boolean;
}

export function coefficients(x: Float64Array, y: Float64Array): Coefficients {
  const { r, n } = pearson(x, y);
  return { pearson: r, spearman: spearman(x, y).r, n };
}

export async function rank<Trait>(
  values: Float64Array,
  candidates: Iterable<Candidate<Trait>> | AsyncIterable<Candidate<Trait>>,
  { method, minN }: { method: Method; minN: number },
  allowedMs = ALLOWED_MS,
): Promise<Ranking<Trait>> {
  const correlate = method === 'pearson' ? pearson : spearman;
  const ranking: Ranking<Trait> = { strongest: [], compared: 0, skipped: 0, cutShort: false };
  const kept: (Candidate<Trait> & { strength: number; n: number })[] = [];
  const prune = (): unknown => kept.sort((a, b) => b.strength - a.strength || b.n - a.n).splice(MOST_KEPT);
  const visit = (candidate: Candidate<Trait>): void => {
    const { r, n } = correlate(values, candidate.values);
    if (n < minN || Number.isNaN(r)) {
      ranking.skipped++;
      return;
    }
    ranking.compared++;
    if (kept.push({ ...candidate, strength: Math.abs(r), n }) >= 2 * MOST_KEPT) prune();
  };
  ranking.cutShort = !(await new Pace(allowedMs).each(candidates, visit));
  prune();
  await new Pace().each(kept, (each) =>
    ranking.strongest.push({ trait: each.trait, ...coefficients(values, each.values) }),
  );
  return ranking;
}
