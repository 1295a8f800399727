export * from './cells.js';
export * from './editor.js';
export { BATCH_ROWS, FEATURE_COLUMNS, featureOfRow, type FeatureRow } from './feature-table.js';
export { JsonTable } from './json-table.js';
export * from './loading/index.js';
export * from './locator.js';
export * from './model.js';
export * from './reference.js';
export * from './staging.js';
