import { Module } from '@nestjs/common';
import type { FeatureModule } from '../database/index.js';
import { NcbiModule } from '../ncbi/index.js';
import { CatalogApiController } from './catalog-api.controller.js';
import { CatalogViewService } from './catalog-view.service.js';
import { CatalogService } from './catalog.service.js';
import { DataController } from './data.controller.js';
import { OverviewService } from './overview.service.js';
import { PopulationSections } from './population-sections.service.js';
import { Assembly, Chromosome } from './records/assembly.entity.js';
import { PhenotypeDataset } from './records/phenotype-dataset.entity.js';
import { Platform } from './records/platform.entity.js';
import { Population } from './records/population.entity.js';
import { Publication } from './records/publication.entity.js';
import { Receipt } from './records/receipt.entity.js';
import { Species } from './records/species.entity.js';
import { Tissue } from './records/tissue.entity.js';
import { CatalogPageController } from './registry/catalog-page.controller.js';
import { ChromosomeService } from './registry/chromosome.service.js';
import { CatalogCompletion } from './registry/completion.handler.js';
import { PublicationApiController } from './registry/publication-api.controller.js';
import { PublicationPageController } from './registry/publication-page.controller.js';
import { PublicationService } from './registry/publication.service.js';
import { recordApiController } from './registry/record-api.controller.js';
import { recordFormController } from './registry/record-form.controller.js';
import { RECORD_TYPES } from './registry/record-types.js';
import { RecordService } from './registry/record.service.js';
import { SamplePageController } from './registry/sample-page.controller.js';
import { SampleService } from './registry/sample.service.js';
import { PhenotypeService } from './traits/phenotype.service.js';

@Module({
  imports: [NcbiModule],
  controllers: [
    ...RECORD_TYPES.map(recordApiController),
    ...RECORD_TYPES.map(recordFormController),
    CatalogPageController,
    SamplePageController,
    PublicationApiController,
    PublicationPageController,
    CatalogApiController,
    DataController,
  ],
  providers: [
    CatalogCompletion,
    ChromosomeService,
    PublicationService,
    RecordService,
    SampleService,
    CatalogService,
    CatalogViewService,
    OverviewService,
    PhenotypeService,
    PopulationSections,
  ],
  exports: [
    CatalogCompletion,
    RecordService,
    CatalogService,
    CatalogViewService,
    PhenotypeService,
    PopulationSections,
  ],
})
export class CatalogModule {}

export const catalogFeature: FeatureModule = {
  module: CatalogModule,
  mainEntities: [
    Species,
    Population,
    Assembly,
    Chromosome,
    Platform,
    Tissue,
    PhenotypeDataset,
    Publication,
    Receipt,
  ],
};
