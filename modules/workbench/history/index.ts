import type { FeatureModule } from '../../database/index.js';
import { HistoryModule } from './history.module.js';

export { HistoryModule };
export { HistoryService } from './history.service.js';

export const historyFeature: FeatureModule = { module: HistoryModule };
