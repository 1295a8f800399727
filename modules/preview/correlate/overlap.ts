import { createHash } from 'node:crypto';
import type { PromotedFeature, PromotedMatrix } from '../../catalog/index.js';
import type { Pace } from '../../pace/index.js';
import type { Feature, Staging } from '../../staging/index.js';
import { pearson, ScreenedVector } from '../../statistics/index.js';
import { numbersAt, samplesOn } from '../staged-axis.js';
import { matchByName } from './sample-match.js';

/** Below ten samples, chance alone reaches this r among the millions of pairs in a large population. */
const LEAST_R = 0.99;
const LEAST_N = 10;
const MOST_FOR_A_TRAIT = 3;
/** How much of the promoted data is held in memory. */
const MOST_HELD = { traits: 30_000, cells: 3_000_000 };

export interface OverlapMatch {
  /** The staged trait's name. */
  trait: string;
  featureId: number;
  promoted: { id: string; path: string; description: string };
  /** Pearson's, over the `n` samples that both have. */
  r: number;
  n: number;
  /** The values are equal in every one of those samples. */
  identical: boolean;
}

export interface Overlap {
  /** Identical ones first, then the strongest; at most three for a trait. */
  matches: OverlapMatch[];
  /** Some pairs were not compared, so there may be more. */
  cutShort: boolean;
}

export type PromotedSource = Pick<PromotedMatrix, 'samples' | 'rows'>;

type StagedTrait = Pick<Feature, 'id' | 'name'>;
type PromotedTrait = OverlapMatch['promoted'];

function byStrength(a: OverlapMatch, b: OverlapMatch): number {
  return Number(b.identical) - Number(a.identical) || Math.abs(b.r) - Math.abs(a.r) || b.n - a.n;
}

/** One search for promoted traits that repeat a submission's, under one deadline. */
export class OverlapSearch {
  private readonly found = new Map<number, OverlapMatch[]>();
  private cutShort = false;

  constructor(
    private readonly staging: Staging,
    /** What this submission promoted itself is no overlap. */
    private readonly submissionId: number,
    private readonly pace: Pace,
  ) {}

  /** Every staged trait against every promoted one. Exact repeats come first, so that a search cut short has them. */
  async everyPair(matrix: PromotedSource): Promise<void> {
    const sampleIds = this.sampleIdsFor(matrix);
    if (sampleIds.every((id) => id < 0)) return;
    const most = Math.min(MOST_HELD.traits, MOST_HELD.cells / sampleIds.length);
    const byValues = new Map<string, PromotedTrait[]>();
    const held: { trait: PromotedTrait; vector: ScreenedVector }[] = [];
    await this.eachPromoted(matrix, (feature, values) => {
      const [trait, digest, vector] = [promotedTrait(feature), digestOf(values), new ScreenedVector(values)];
      byValues.set(digest, [...(byValues.get(digest) ?? []), trait].slice(0, MOST_FOR_A_TRAIT));
      if (vector.count < LEAST_N) return;
      if (held.length < most) held.push({ trait, vector });
      else this.cutShort = true;
    });
    await this.eachStaged(sampleIds, (trait, values) => {
      for (const twin of byValues.get(digestOf(values)) ?? []) this.note(trait, values, twin, values);
    });
    await this.eachStaged(sampleIds, (trait, values) => {
      const own = new ScreenedVector(values);
      if (own.count < LEAST_N || Number.isNaN(pearson(values, values).r)) return;
      for (const { trait: other, vector } of held) {
        if (own.correlationAbove(vector, LEAST_R, LEAST_N)) this.note(trait, values, other, vector.values);
      }
    });
  }

  /** Each staged probe set against its namesake only: different genes often do correlate closely. */
  async namesakes(matrix: PromotedSource): Promise<void> {
    const sampleIds = this.sampleIdsFor(matrix);
    if (sampleIds.every((id) => id < 0)) return;
    await this.eachPromoted(matrix, (feature, values) => {
      for (const trait of this.staging.features.named('trait', feature.name)) {
        const own = numbersAt(this.staging.cells.get(trait.id).value, sampleIds);
        const { r, n } = pearson(own, values);
        if (
          (n >= LEAST_N && Math.abs(r) >= LEAST_R) ||
          own.every((value, at) => Object.is(value, values[at]))
        )
          this.note(trait, own, promotedTrait(feature), values);
      }
    });
  }

  result(): Overlap {
    return { matches: [...this.found.values()].flat().sort(byStrength), cutShort: this.cutShort };
  }

  private note(trait: StagedTrait, own: Float64Array, promoted: PromotedTrait, values: Float64Array): void {
    const earlier = this.found.get(trait.id) ?? [];
    const { r, n } = pearson(own, values);
    // Traits that do not vary are equal by chance too easily.
    if (Number.isNaN(r) || earlier.some((match) => match.promoted.id === promoted.id)) return;
    const identical = own.every(
      (value, at) => value === values[at] || Number.isNaN(value) || Number.isNaN(values[at]),
    );
    const match = { trait: trait.name, featureId: trait.id, promoted, r, n, identical };
    this.found.set(trait.id, [...earlier, match].sort(byStrength).slice(0, MOST_FOR_A_TRAIT));
  }

  /** For each of the matrix's samples, the id of the staged one with its name, or −1. */
  private sampleIdsFor(matrix: PromotedSource): number[] {
    const samples = samplesOn(this.staging, 'trait');
    return matchByName(matrix.samples, samples).map((at) => samples[at]?.id ?? -1);
  }

  private async eachStaged(
    sampleIds: readonly number[],
    visit: (trait: StagedTrait, values: Float64Array) => void,
  ): Promise<void> {
    const finished = await this.pace.each(this.staging.rows('trait'), ({ feature, cells }) =>
      visit(feature, numbersAt(cells.value, sampleIds)),
    );
    this.cutShort ||= !finished;
  }

  private async eachPromoted(
    matrix: PromotedSource,
    visit: (feature: PromotedFeature, values: Float64Array) => void,
  ): Promise<void> {
    const finished = await this.pace.each(matrix.rows(), ({ feature, value }) => {
      if (feature.receiptId !== this.submissionId) visit(feature, value);
    });
    this.cutShort ||= !finished;
  }
}

function promotedTrait({ id, path, fields }: PromotedFeature): PromotedTrait {
  return { id, path, description: fields.description ?? '' };
}

function digestOf(values: Float64Array): string {
  // NaN has many bit patterns, and no value is infinite.
  const canonical = values.map((value) => (Number.isNaN(value) ? Infinity : value));
  return createHash('sha256').update(canonical).digest('base64');
}
