import type { FeatureModule } from '../../database/index.js';
import { GemmaModule } from './gemma.module.js';

export const gemmaFeature: FeatureModule = { module: GemmaModule };
