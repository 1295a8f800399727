import type { FeatureModule } from '../../database/index.js';
import { ReadApiModule } from './read-api.module.js';

export const readApiFeature: FeatureModule = { module: ReadApiModule };
