export { gridFeature } from './grid/index.js';
export { toolsFeature } from './tools/index.js';
export { abandonmentOf, FixPreviewService, historyFeature, HistoryModule } from './history/index.js';
