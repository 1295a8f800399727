export * from './database.module.js';
export * from './open-sources.js';
export * from './store.js';
