export * from './bundles/index.js';
export * from './calls.js';
export * from './kind.js';
export * from './limits.js';
export * from './problem.js';
export * from './reading-options.js';
export * from './role.js';
export type * from './table-source.js';
export * from './tables/index.js';
