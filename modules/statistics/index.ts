export { pearson, spearman } from './correlation.js';
export { histogram, summarise, type Summary } from './distribution.js';
export { evenly } from './evenly.js';
export { normalQuantile, normalScore } from './normal.js';
export { type Component, PrincipalComponents } from './principal-components.js';
export { ScreenedVector } from './screened-vector.js';
