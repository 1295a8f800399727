import { batches } from '../catalog/index.js';
import { Refusal } from '../refusal/index.js';
import { type Axis, LAYERS, type MatrixRow, type Staging } from '../staging/index.js';
import { quoted } from '../words/index.js';
import { countPresent, type SampleColumn } from './values/value-table.js';

const BATCH_FEATURES = 500;
const BATCH_CELLS = 100_000;

/** The checks stop these before review. Should one get past them, it must not become a missing value. */
export function unfitToPromote(fault: string): Refusal {
  return new Refusal(
    'conflict',
    `${fault} Nothing was promoted. Request changes, so that it can be corrected.`,
  );
}

function* featuresInData(staging: Staging, axis: Axis): Generator<MatrixRow> {
  for (const row of staging.rows(axis)) if (row.feature.inData) yield row;
}

/** The features to promote, a bounded number of cells at a time. */
export function stagedBatches(
  staging: Staging,
  axis: Axis,
  samples: readonly SampleColumn[],
): Generator<MatrixRow[]> {
  return batches(featuresInData(staging, axis), BATCH_FEATURES, {
    of: () => samples.length,
    heaviest: BATCH_CELLS,
  });
}

/** Refuses a feature of which any cell would be left behind. */
export function assertPromotable({ feature, cells }: MatrixRow, samples: readonly SampleColumn[]): void {
  for (const layer of LAYERS) {
    const { numbers, unread } = cells[layer];
    for (const [stagedId, text] of unread) {
      const sample = samples.find((each) => each.stagedId === stagedId)?.name ?? '';
      throw unfitToPromote(
        `${quoted(feature.name)} has ${quoted(text)} for ${quoted(sample)}, which is not a number.`,
      );
    }
    let present = 0;
    for (const number of numbers) if (!Number.isNaN(number)) present++;
    if (present > 0 && present !== countPresent(numbers, samples)) {
      throw unfitToPromote(`${quoted(feature.name)} has a number for a sample that is not being promoted.`);
    }
  }
}

/** The number and mean of a feature's values. */
export function summarise(numbers: Float64Array): { valueCount: number; mean: number | null } {
  let valueCount = 0;
  let sum = 0;
  for (const number of numbers) {
    if (Number.isNaN(number)) continue;
    valueCount++;
    sum += number;
  }
  if (Number.isFinite(sum)) return { valueCount, mean: valueCount === 0 ? null : sum / valueCount };
  // Values near the largest double overflow when added, and scaling by a power of two is exact.
  const scale = 2 ** 64;
  const scaled =
    summarise(numbers.map((number) => (Number.isFinite(number) ? number / scale : NaN))).mean ?? 0;
  return { valueCount, mean: Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, scaled * scale)) };
}
