import { batches } from '../catalog/index.js';
import { isUnknown } from '../checks/index.js';
import { parseNumber } from '../formats/index.js';
import { paced } from '../pace/index.js';
import { Refusal } from '../refusal/index.js';
import {
  type Axis,
  type Feature,
  type Fields,
  LAYERS,
  type MatrixRow,
  type Staging,
} from '../staging/index.js';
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

function* stagedFeatures(staging: Staging, axis: Axis): Generator<Feature> {
  for (const feature of staging.features.all(axis)) if (feature.inData) yield feature;
}

/** The features to promote, without their cells. Plans are made in the web process, so it gives way to requests. */
export function featuresToPlan(staging: Staging, axis: Axis): AsyncGenerator<Feature[]> {
  return paced(batches(stagedFeatures(staging, axis)));
}

export function countFeatures(staging: Staging, axis: Axis): number {
  const select = 'SELECT count(*) AS count FROM feature WHERE +axis = ? AND in_data';
  return staging.connection.sql<{ count: number }>(select).get(axis)?.count ?? 0;
}

function* stagedRows(staging: Staging, axis: Axis): Generator<MatrixRow> {
  for (const row of staging.rows(axis)) if (row.feature.inData) yield row;
}

/** The features to promote, a bounded number of cells at a time. */
export function stagedBatches(
  staging: Staging,
  axis: Axis,
  samples: readonly SampleColumn[],
): Generator<MatrixRow[]> {
  return batches(stagedRows(staging, axis), BATCH_FEATURES, {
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
    for (let at = 0; at < numbers.length; at++) if (!Number.isNaN(numbers[at])) present++;
    if (present > 0 && present !== countPresent(numbers, samples)) {
      throw unfitToPromote(`${quoted(feature.name)} has a number for a sample that is not being promoted.`);
    }
  }
}

/** The fields that have no column of their own, as a JSON object. */
export function otherFields(fields: Fields, ownColumns: readonly string[]): string {
  const others = [...fields.keys()].filter((field) => !ownColumns.includes(field));
  return JSON.stringify(Object.fromEntries(others.map((field) => [field, fields.get(field)])));
}

/** Null if the field is empty or says that nobody knows. */
export function knownText({ fields }: Feature, field: string): string | null {
  const text = fields.get(field);
  return text === undefined || isUnknown(text) ? null : text;
}

export function positionOf(feature: Feature, field: 'cm' | 'mb'): number | null {
  const text = knownText(feature, field);
  const position = text === null ? null : parseNumber(text);
  if (position !== undefined) return position;
  throw unfitToPromote(
    `${quoted(feature.name)} has ${quoted(text ?? '')} as a position, which is not a number.`,
  );
}

/** The number and mean of a feature's values. */
export function summarise(numbers: Float64Array): { valueCount: number; mean: number | null } {
  let valueCount = 0;
  let sum = 0;
  for (let at = 0; at < numbers.length; at++) {
    const number = numbers[at] ?? NaN;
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
