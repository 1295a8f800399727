import { Module } from '@nestjs/common';
import { CatalogModule, DatasetsModule } from '../catalog/index.js';
import type { FeatureModule } from '../database/index.js';
import { SubmissionsModule } from '../submissions/index.js';
import { PromoteHandler } from './promote.handler.js';
import { PromotedController } from './promoted.controller.js';
import { PromotedService } from './promoted.service.js';
import { PromotionPlanService } from './promotion-plan.service.js';
import { PromotionService } from './promotion.service.js';
import { ProvenanceApiController } from './provenance/provenance-api.controller.js';
import { ProvenanceController } from './provenance/provenance.controller.js';
import { ProvenanceService } from './provenance/provenance.service.js';
import { RetractHandler } from './retraction/retract.handler.js';
import { RetractionApiController } from './retraction/retraction-api.controller.js';
import { RetractionPageController } from './retraction/retraction-page.controller.js';
import { RetractionRequests } from './retraction/retraction-request.service.js';
import { RetractionService } from './retraction/retraction.service.js';

@Module({
  imports: [CatalogModule, DatasetsModule, SubmissionsModule],
  controllers: [
    PromotedController,
    ProvenanceApiController,
    ProvenanceController,
    RetractionApiController,
    RetractionPageController,
  ],
  providers: [
    PromoteHandler,
    PromotedService,
    PromotionPlanService,
    PromotionService,
    ProvenanceService,
    RetractHandler,
    RetractionRequests,
    RetractionService,
  ],
  exports: [PromotionPlanService, PromotionService],
})
export class PromotionModule {}

export const promotionFeature: FeatureModule = { module: PromotionModule };
