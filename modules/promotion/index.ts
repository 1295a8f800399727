export type { PromotePayload } from './promote.handler.js';
export type { PromotionPlan } from './promotion-part.js';
export * from './promotion-plan.service.js';
export * from './promotion.module.js';
export * from './promotion.service.js';
