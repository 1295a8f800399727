import { Module } from '@nestjs/common';
import type { FeatureModule } from '../../database/index.js';
import { CatalogModule } from '../catalog.module.js';
import { SearchController } from '../search/search.controller.js';
import { SearchService } from '../search/search.service.js';
import { AttributeService } from './attribute.service.js';
import { DatasetApiController } from './dataset-api.controller.js';
import { DatasetPagesController } from './dataset-pages.controller.js';
import { DatasetService } from './dataset.service.js';

@Module({
  imports: [CatalogModule],
  controllers: [DatasetApiController, DatasetPagesController, SearchController],
  providers: [AttributeService, DatasetService, SearchService],
  exports: [AttributeService, DatasetService],
})
export class DatasetsModule {}

export const datasetsFeature: FeatureModule = { module: DatasetsModule };
