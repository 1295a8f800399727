import { Module } from '@nestjs/common';
import { DatasetsModule } from '../catalog/index.js';
import type { FeatureModule } from '../database/index.js';
import { PreviewModule } from '../preview/index.js';
import { SubmissionsModule } from '../submissions/index.js';
import { GenotypeService } from './genotypes/genotype.service.js';
import { MapHandler } from './map.handler.js';
import { MappingApiController } from './mapping-api.controller.js';
import { MappingPageController } from './mapping-page.controller.js';
import { MappingPanel } from './mapping-panel.service.js';
import { MappingRun } from './mapping-run.entity.js';
import { MappingService } from './mapping.service.js';
import { ResultStore } from './result.store.js';

@Module({
  imports: [DatasetsModule, PreviewModule, SubmissionsModule],
  controllers: [MappingApiController, MappingPageController],
  providers: [GenotypeService, MapHandler, MappingPanel, MappingService, ResultStore],
  exports: [MappingService, ResultStore],
})
export class MappingModule {}

export const mappingFeature: FeatureModule = { module: MappingModule, workflowEntities: [MappingRun] };
