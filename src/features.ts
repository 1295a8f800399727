import { catalogFeature } from '../modules/catalog/index.js';
import type { FeatureModule } from '../modules/database/index.js';
import { jobsFeature } from '../modules/jobs/index.js';

export const FEATURES: readonly FeatureModule[] = [jobsFeature, catalogFeature];
