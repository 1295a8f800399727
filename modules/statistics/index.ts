export * from './correlation.js';
export * from './distribution.js';
export * from './evenly.js';
export * from './normal.js';
export * from './principal-components.js';
export * from './screened-vector.js';
