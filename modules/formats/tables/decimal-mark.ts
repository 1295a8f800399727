import type { DecimalMark } from './parse-number.js';
import type { Row } from './row.js';

/** Enough cells that can be read only one way to settle the mark without reading on. */
const ENOUGH = 200;
const [COMMA, MINUS, POINT, ZERO, NINE] = [44, 45, 46, 48, 57];

/** `1,234.5` and `1.234,5`, by their decimal mark. */
export const GROUPED: Readonly<Record<DecimalMark, RegExp>> = {
  '.': /^[+\-−]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/,
  ',': /^[+\-−]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$/,
};

interface Evidence {
  /** Numbers such as `12.5`, whose mark cannot be a thousands separator. */
  sure: Record<DecimalMark, number>;
  /** Numbers such as `1.234`, whose mark can. */
  unsure: Record<DecimalMark, number>;
  /** Whole numbers from 100 to 999, which is what `1.234` has beside it when it means 1234. */
  hundreds: number;
}

function weigh(bytes: Buffer, start: number, end: number, evidence: Evidence): void {
  while (start < end && (bytes[start] ?? 0) <= MINUS && bytes[start] !== COMMA) start++;
  while (end > start && (bytes[end - 1] ?? 0) <= 32) end--;
  let [markAt, marks, exponent] = [-1, 0, false];
  for (let at = start; at < end; at++) {
    const byte = bytes[at] ?? 0;
    if (byte === COMMA || byte === POINT) {
      // The same mark twice is a date or a grouping, and shows nothing.
      if (marks++ > 0 && bytes[markAt] === byte) return;
      markAt = at;
    } else if (byte < ZERO || byte > NINE) {
      if (markAt < 0 || !/^[eE][+-]?\d+$/.test(bytes.toString('latin1', at, end))) return;
      exponent = true;
      break;
    }
  }
  if (markAt < 0) evidence.hundreds += Number(end - start === 3);
  if (markAt < 0 || markAt === end - 1) return;
  const grouping =
    marks === 1 &&
    !exponent &&
    end - markAt === 4 &&
    markAt > start &&
    markAt - start <= 3 &&
    bytes[start] !== ZERO;
  (grouping ? evidence.unsure : evidence.sure)[bytes[markAt] === COMMA ? ',' : '.']++;
}

/**
 * The decimal mark that a file's numbers show, or `undefined` if they can be read either way.
 * `columns` holds the stretches of columns that have numbers.
 */
export function detectDecimalMark(
  rows: Iterable<Row>,
  columns: readonly (readonly [from: number, to: number])[],
  separator: string,
): DecimalMark | undefined {
  const evidence: Evidence = { sure: { '.': 0, ',': 0 }, unsure: { '.': 0, ',': 0 }, hundreds: 0 };
  const { sure, unsure } = evidence;
  for (const { bytes, bounds, length } of rows) {
    for (const [from, to] of columns) {
      for (let column = from; column < Math.min(to, length); column++) {
        weigh(bytes, bounds[2 * column] ?? 0, bounds[2 * column + 1] ?? 0, evidence);
      }
    }
    if (sure['.'] + sure[','] >= ENOUGH) break;
  }
  if (sure['.'] + sure[','] > 0) return sure[','] > sure['.'] ? ',' : '.';
  // Semicolons come from the countries where a point groups thousands.
  return unsure[','] > 0 || (separator === ';' && unsure['.'] > 0 && evidence.hundreds > 0) ? undefined : '.';
}
