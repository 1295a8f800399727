import { Module } from '@nestjs/common';
import { CatalogModule, DatasetsModule } from '../catalog/index.js';
import type { FeatureModule } from '../database/index.js';
import { SubmissionsModule } from '../submissions/index.js';
import { CorrelationApiController } from './correlate/correlation-api.controller.js';
import { CorrelationService } from './correlate/correlation.service.js';
import { OverlapService } from './correlate/overlap.service.js';
import { PromotedTraits } from './correlate/promoted-traits.service.js';
import { ExploreService } from './explore/explore.service.js';
import { PreviewPageController } from './preview-page.controller.js';
import { TraitPageService } from './trait/trait-page.service.js';
import { TraitPanels } from './trait/trait-panels.service.js';

const SHARED = [CorrelationService, ExploreService, OverlapService, TraitPageService, TraitPanels];

@Module({
  imports: [CatalogModule, DatasetsModule, SubmissionsModule],
  controllers: [CorrelationApiController, PreviewPageController],
  providers: [...SHARED, PromotedTraits],
  exports: SHARED,
})
export class PreviewModule {}

export const previewFeature: FeatureModule = { module: PreviewModule };
