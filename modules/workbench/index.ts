export * from './grid/index.js';
export * from './tools/index.js';
export * from './history/index.js';
