export { pearson, spearman } from './correlation.js';
export { Distribution } from './distribution.js';
export { evenly } from './evenly.js';
export { histogram } from './histogram.js';
export { normalQuantile, normalScore } from './normal.js';
export { type Component, PrincipalComponents } from './principal-components.js';
export { ScreenedVector } from './screened-vector.js';
export { summarise, type Summary } from './summary.js';
