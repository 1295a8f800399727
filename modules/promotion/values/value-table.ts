import type { KeyPrefix } from '../../catalog/index.js';

/** One dataset's rows in a table that has a number for each feature and sample. */
export interface ValueTable {
  name: string;
  dataset: KeyPrefix;
  /** The names of the columns that follow the dataset's key. */
  columns: readonly [feature: string, sample: string, value: string];
}

/** A promoted sample, with its id in the main database and its index in the staged vectors. */
export interface SampleColumn {
  id: number;
  stagedId: number;
  name: string;
}

/** One layer of a staged feature, with the id that the feature has in the main database. */
export interface FeatureVector {
  id: number;
  name: string;
  numbers: Float64Array;
}

/** Both lists are in the order of their ids, which is the order in which the table keeps its rows. */
export interface Block {
  features: readonly FeatureVector[];
  samples: readonly SampleColumn[];
}

export type ValueRow = [featureId: number, sampleId: number, value: number];

/** Moves values in bulk, on the connection of a running transaction. */
export interface BulkValues {
  /** Adds a row for each number in the block, or fails. The caller has made sure that its features exist. */
  write(table: ValueTable, block: Block): Promise<void>;
  /** The features' rows, in the order of the key. */
  read(table: ValueTable, featureIds: readonly number[]): Promise<ValueRow[]>;
}

/** How many of the samples have a number. */
export function countPresent(numbers: Float64Array, samples: readonly SampleColumn[]): number {
  let count = 0;
  for (const { stagedId } of samples) if (!Number.isNaN(numbers[stagedId] ?? NaN)) count++;
  return count;
}

export function countRows({ features, samples }: Block): number {
  return features.reduce((sum, { numbers }) => sum + countPresent(numbers, samples), 0);
}
