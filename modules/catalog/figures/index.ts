export type { Figure, Tiles } from './figure.js';
export { pageOfRow, thinned, traitFigures } from './trait-figures.js';
