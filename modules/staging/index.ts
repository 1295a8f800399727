export { type Cell, type Cells, differingCells, emptyCells, orNull, Vector } from './cells.js';
export { type Change, type Changes, type EditListener, Editor } from './editor.js';
export { BATCH_ROWS, FEATURE_COLUMNS, featureOfRow, type FeatureRow } from './feature-table.js';
export { JsonTable } from './json-table.js';
export { loadBundle } from './loading/index.js';
export { describeLocation, type Location, Locator } from './locator.js';
export {
  type Acknowledgement,
  AXES,
  type Axis,
  type Conflict,
  type Counts,
  type Feature,
  type Fields,
  type Layer,
  LAYERS,
  PART_OF_AXIS,
  type Place,
  type Sample,
  type StagedFile,
  type StagedProblem,
} from './model.js';
export {
  describeReference,
  groupByName,
  nameOf,
  pick,
  type Reference,
  referencesToSamples,
  referenceToFeature,
  samplesNamed,
} from './reference.js';
export { RevisionCache } from './revision-cache.js';
export { type MatrixRow, Staging } from './staging.js';
