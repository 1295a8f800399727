import { Module } from '@nestjs/common';
import type { FeatureModule } from '../../database/index.js';
import { CatalogModule } from '../catalog.module.js';
import { AttributeService } from './attribute.service.js';
import { DatasetApiController } from './dataset-api.controller.js';
import { DatasetPagesController } from './dataset-pages.controller.js';
import { DatasetService } from './dataset.service.js';

@Module({
  imports: [CatalogModule],
  controllers: [DatasetApiController, DatasetPagesController],
  providers: [AttributeService, DatasetService],
  exports: [AttributeService, DatasetService],
})
export class DatasetsModule {}

export const datasetsFeature: FeatureModule = { module: DatasetsModule };
