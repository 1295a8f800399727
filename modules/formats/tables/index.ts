export { UNREAD } from './cell-readers.js';
export { decodeText, type Encoding } from './encoding.js';
export { type DecimalMark, parseNumber } from './parse-number.js';
export type { Row } from './row.js';
export { Table } from './table.js';
export { problemIn } from './table-problem.js';
export { readText } from './text-file.js';
