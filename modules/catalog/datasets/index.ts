export { AttributeService } from './attribute.service.js';
export { attributesPath } from './dataset-views.js';
export type { DatasetKind, NamedDataset, NamedKind } from './dataset.js';
export { type DatasetAddress, DatasetService } from './dataset.service.js';
export { datasetsFeature, DatasetsModule } from './datasets.module.js';
export type { PromotedFeature, PromotedMatrix, PromotedRow } from './promoted-matrix.js';
