export { ContentHash } from './content-hash.js';
export type { Difference } from './differences.js';
export type { PromotePayload } from './promote.handler.js';
export type { NewRecords, PromotionPlan } from './promotion-part.js';
export * from './promotion-plan.service.js';
export * from './promotion.module.js';
export * from './promotion.service.js';
