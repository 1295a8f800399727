import type { FeatureModule } from '../../database/index.js';
import { ToolsModule } from './tools.module.js';

export const toolsFeature: FeatureModule = { module: ToolsModule };
