export type * from './catalog-view.js';
export { categoryKey } from './categories.js';
export { checkAll } from './check-all.js';
export { CheckContext, readTotals } from './check-context.js';
export * from './description.js';
export { type Example, type ExamplePage, examplesInFeature } from './examples.js';
export * from './recheck.js';
export * from './report.js';
export { isFeatureRule, type Rule, type Suggestion } from './rule.js';
export { RULES } from './rules/index.js';
export {
  chromosomeKey,
  isPhysicalPosition,
  looksLikeBasePairs,
  positionOf,
} from './rules/marker-position.js';
export { ANNOTATION_FIELDS } from './rules/probe-set.rules.js';
export { looseKey } from './sample-match.js';
export * from './spreadsheet-date.js';
export * from './standing.js';
export * from './storable.js';
export * from './store-catalog.js';
export * from './target.js';
export * from './trait-fingerprint.js';
export * from './unread.js';
