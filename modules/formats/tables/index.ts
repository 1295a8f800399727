export { decodeText, type Encoding } from './encoding.js';
export { type DecimalMark, parseNumber } from './parse-number.js';
