import { Module } from '@nestjs/common';
import type { FeatureModule } from '../database/index.js';
import { CatalogViewService } from './catalog-view.service.js';
import { CatalogService } from './catalog.service.js';
import { Assembly, Chromosome } from './records/assembly.entity.js';
import { PhenotypeDataset } from './records/phenotype-dataset.entity.js';
import { Platform } from './records/platform.entity.js';
import { Population } from './records/population.entity.js';
import { Receipt } from './records/receipt.entity.js';
import { Species } from './records/species.entity.js';

@Module({
  providers: [CatalogService, CatalogViewService],
  exports: [CatalogService, CatalogViewService],
})
export class CatalogModule {}

export const catalogFeature: FeatureModule = {
  module: CatalogModule,
  mainEntities: [Species, Population, Assembly, Chromosome, Platform, PhenotypeDataset, Receipt],
};
