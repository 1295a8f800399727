export type {
  CatalogFacts,
  CatalogView,
  Known,
  KnownMarker,
  KnownSample,
  KnownTrait,
} from './catalog-view.js';
export { categoryKey } from './categories.js';
export { checkAll } from './check-all.js';
export { CheckContext, readTotals } from './check-context.js';
export { bracketedUnits, isUnknown, unitsOf, UNKNOWN } from './description.js';
export { type Example, type ExamplePage, examplesInFeature } from './examples.js';
export { Recheck } from './recheck.js';
export {
  buildReport,
  describeExample,
  findRule,
  flaggedReferences,
  type Issue,
  listExamples,
  type Report,
} from './report.js';
export { type Suggestion } from './rule.js';
export { RULES } from './rules/index.js';
export {
  chromosomeKey,
  compareChromosomes,
  isPhysicalPosition,
  looksLikeBasePairs,
  positionOf,
} from './position.js';
export { ANNOTATION_FIELDS } from './rules/probe-set.rules.js';
export { looseKey } from './sample-match.js';
export { firedRules, standing, type Standing, totals } from './standing.js';
export { LARGEST_INTEGER, parsePubMedId, TEXT_LIMITS } from './storable.js';
export { catalogStamp, refreshCatalog, refreshCatalogNow, storeCatalog } from './store-catalog.js';
export { isPlaced, kindHas, KINDS_WITH, type Proposals, SCALES, type Target } from './target.js';
export { traitFingerprint } from './trait-fingerprint.js';
export { readingCaveats, unreadIssues } from './reading-issues.js';
