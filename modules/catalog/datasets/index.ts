export * from './attribute.service.js';
export { attributesPath } from './dataset-views.js';
export type { Dataset, DatasetKind, NamedDataset, NamedKind } from './dataset.js';
export * from './dataset.service.js';
export * from './datasets.module.js';
export type { GenotypeFacts } from './genotype-facts.js';
export type * from './promoted-matrix.js';
