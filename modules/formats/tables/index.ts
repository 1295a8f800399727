export { UNREAD } from './cell-readers.js';
export type { Encoding } from './encoding.js';
export { type DecimalMark, parseNumber } from './parse-number.js';
export type { Row } from './row.js';
export { separatorWords } from './separator.js';
export { Table } from './table.js';
export { ignoreProblems, problemIn } from './table-problem.js';
export { readText } from './text-file.js';
