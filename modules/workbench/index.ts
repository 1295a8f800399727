export { gridFeature } from './grid/index.js';
export { toolsFeature } from './tools/index.js';
export { abandonmentOf, historyFeature, HistoryModule, TrialService } from './history/index.js';
