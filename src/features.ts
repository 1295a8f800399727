import { catalogFeature } from '../modules/catalog/index.js';
import type { FeatureModule } from '../modules/database/index.js';

export const FEATURES: readonly FeatureModule[] = [catalogFeature];
