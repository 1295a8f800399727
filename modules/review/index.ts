import type { FeatureModule } from '../database/index.js';
import { Look, Round } from './changes/round.entity.js';
import { Assignment } from './queue/assignment.entity.js';
import { ReviewModule } from './review.module.js';

export const reviewFeature: FeatureModule = {
  module: ReviewModule,
  workflowEntities: [Assignment, Look, Round],
};
