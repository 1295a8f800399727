export type * from './figure.js';
export * from './trait-figures.js';
