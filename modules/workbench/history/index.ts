import type { FeatureModule } from '../../database/index.js';
import { HistoryModule } from './history.module.js';

export { HistoryModule };
export { abandonmentOf } from './abandonment.js';
export { FixPreviewService } from './fix-preview.service.js';

export const historyFeature: FeatureModule = { module: HistoryModule };
