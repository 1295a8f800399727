import { Module } from '@nestjs/common';
import type { FeatureModule } from '../database/index.js';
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
import { Receipt } from './records/receipt.entity.js';
import { Species } from './records/species.entity.js';
import { Tissue } from './records/tissue.entity.js';
import { PhenotypeService } from './traits/phenotype.service.js';

@Module({
  controllers: [CatalogApiController, DataController],
  providers: [CatalogService, CatalogViewService, OverviewService, PhenotypeService, PopulationSections],
  exports: [CatalogService, CatalogViewService, PhenotypeService, PopulationSections],
})
export class CatalogModule {}

export const catalogFeature: FeatureModule = {
  module: CatalogModule,
  mainEntities: [Species, Population, Assembly, Chromosome, Platform, Tissue, PhenotypeDataset, Receipt],
};
