export type * from './catalog-view.js';
export * from './storable.js';
export * from './target.js';
export * from './trait-fingerprint.js';
