export { ContentHash } from './content-hash.js';
export type { NewRecords, PromotionPlan } from './promotion-part.js';
export { PromotionPlanService } from './promotion-plan.service.js';
export { promotionFeature, PromotionModule } from './promotion.module.js';
