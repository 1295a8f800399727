export * from './connection-loss.js';
export * from './database.module.js';
export * from './disk-full.js';
export type * from './feature-module.js';
export * from './open-sources.js';
export * from './store.js';
