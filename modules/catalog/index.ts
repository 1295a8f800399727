export { CatalogViewService, genotypeDatasetName } from './catalog-view.service.js';
export { CatalogWrite, findNamed, LONGEST_CATALOG_NAME } from './catalog-write.js';
export { TraitListQuery } from './catalog.dto.js';
export { catalogFeature, CatalogModule } from './catalog.module.js';
export { CatalogService, listedClashes } from './catalog.service.js';
export { categoriesFeature } from './categories/index.js';
export { visibleWith } from './clearance.js';
export { advanceCounter, readCounter } from './counter.js';
export { DatasetParams, PopulationParams } from './datasets/dataset.dto.js';
export {
  AttributeService,
  attributesPath,
  type DatasetAddress,
  type DatasetKind,
  DatasetService,
  datasetsFeature,
  DatasetsModule,
  type NamedDataset,
  type NamedKind,
  type PromotedFeature,
  type PromotedMatrix,
  type PromotedRow,
} from './datasets/index.js';
export { type Figure, pageOfRow, thinned, type Tiles, traitFigures } from './figures/index.js';
export { locatePopulation, lookUp, type PopulationAddress } from './locate.js';
export { nearestNames } from './nearest-names.js';
export { PhenotypeDataset, phenotypeDatasetName } from './records/phenotype-dataset.entity.js';
export { Population } from './records/population.entity.js';
export { createUnpublished, findOrCreatePublications, findPublications } from './records/publications.js';
export { Receipt } from './records/receipt.entity.js';
export { changedMeanwhile, countRetractions } from './records/retracted.js';
export { enrol, findSamples, listMembers, planEnrolment, type SampleRequest } from './records/samples.js';
export { Species } from './records/species.entity.js';
export { bareChromosome } from './registry/chrom-sizes.js';
export { CatalogCompletion } from './registry/completion.handler.js';
export { fieldSchema, readField } from './registry/fields.js';
export { flatProposals, PROPOSAL_FIELDS, readProposals } from './registry/proposals.js';
export { SPECIES_RECORD_TYPES } from './registry/record-types.js';
export { RecordService } from './registry/record.service.js';
export {
  batches,
  insertRows,
  keyedPages,
  type KeyPrefix,
  onMariaDb,
  placeholders,
  type SqlValue,
  under,
} from './sql.js';
export { findOrCreateTarget, newInTarget, type NewRecord, type TargetRecords } from './target-records.js';
export { PhenotypeService } from './traits/phenotype.service.js';
export { searchText } from './traits/search.js';
export { traitListView } from './traits/trait-views.js';
