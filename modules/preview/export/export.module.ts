import { Module } from '@nestjs/common';
import { CatalogModule, DatasetsModule } from '../../catalog/index.js';
import type { FeatureModule } from '../../database/index.js';
import { SubmissionsModule } from '../../submissions/index.js';
import { ExportApiController } from './export-api.controller.js';
import { ExportService } from './export.service.js';
import { PromotedSources } from './promoted-source.service.js';

@Module({
  imports: [CatalogModule, DatasetsModule, SubmissionsModule],
  controllers: [ExportApiController],
  providers: [ExportService, PromotedSources],
  exports: [ExportService, PromotedSources],
})
export class ExportModule {}

export const exportFeature: FeatureModule = { module: ExportModule };
