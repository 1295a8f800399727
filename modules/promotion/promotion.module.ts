import { Module } from '@nestjs/common';
import type { FeatureModule } from '../database/index.js';
import { PromotionPlanService } from './promotion-plan.service.js';
import { PromotionService } from './promotion.service.js';

@Module({
  providers: [PromotionPlanService, PromotionService],
  exports: [PromotionPlanService, PromotionService],
})
export class PromotionModule {}

export const promotionFeature: FeatureModule = { module: PromotionModule };
