export * from './cells.js';
export { FEATURE_COLUMNS, featureOfRow, type FeatureRow } from './feature-table.js';
export { JsonTable } from './json-table.js';
export * from './loading/index.js';
export * from './model.js';
export * from './staging.js';
