export { isConnectionLost } from './connection-loss.js';
export { DatabaseModule } from './database.module.js';
export { isDiskFull } from './disk-full.js';
export type { FeatureModule } from './feature-module.js';
export { openSources } from './open-sources.js';
export { afterCommit, isContention, isDuplicateKey, MainStore, Store, WorkflowStore } from './store.js';
