export * from '../../../modules/workbench/grid/grid-model.js';
export { counted, formatCount, nameKey, quoted } from '../../../modules/words/index.js';

/** A cell, by its place among all the rows and columns of the view. */
export interface Position {
  row: number;
  column: number;
}
