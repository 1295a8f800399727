import { quoted } from '../../words/index.js';
import type { GenotypeCodes } from '../calls.js';
import { GROUPED } from './decimal-mark.js';
import { type DecimalMark, parseNumber } from './parse-number.js';
import type { Row } from './row.js';
import type { Choice, Report } from './table-problem.js';

/** What a reader gives for a cell that is neither a value nor missing. No value is ever infinite. */
export const UNREAD = Infinity;

export interface CellReader {
  /** A cell's number, `NaN` if it is missing, or `UNREAD`. */
  read(row: Row, column: number): number;
}

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const [MINUS, ZERO, CAPITAL_A, CAPITAL_N] = [45, 48, 65, 78];

/**
 * The fast path for `-12.345`; anything else gives `UNREAD`. A whole number below 2^53 and a power of ten
 * up to 10^22 are both exact, so their quotient is rounded once, to the same float that `Number` gives.
 */
export function scanNumber(bytes: Uint8Array, start: number, end: number, mark: number): number {
  const negative = bytes[start] === MINUS;
  const first = negative ? start + 1 : start;
  let digits = 0;
  let markAt = -1;
  for (let at = first; at < end; at++) {
    const byte = bytes[at] ?? 0;
    if (byte >= ZERO && byte <= ZERO + 9) digits = digits * 10 + (byte - ZERO);
    else if (byte === mark && markAt < 0) markAt = at;
    else return UNREAD;
  }
  const decimals = markAt < 0 ? 0 : end - markAt - 1;
  if (end - first <= (markAt < 0 ? 0 : 1) || digits > Number.MAX_SAFE_INTEGER || decimals > 22) return UNREAD;
  const number = digits / (POWERS_OF_TEN[decimals] ?? NaN);
  return negative ? 0 - number : number;
}

export interface NumberStyle {
  /** Left out where it cannot be told. Only whole numbers are then read. */
  mark?: DecimalMark;
  /** A person chose the mark, so the other one can only group thousands. */
  chosen: boolean;
  /** A worksheet's stored numbers have a point, whichever mark its text has. */
  storesNumbers?: boolean;
}

interface Example {
  line: number;
  column: number;
  value: string;
}

export class NumberReader implements CellReader {
  private readonly markByte: number;
  /** A code such as `-999` is missing also when a spreadsheet has made it `-999.0`. */
  private readonly missingNumbers: number[];
  private readonly missesNa: boolean;
  private sawFraction = false;
  private doubt?: Example;
  private grouped?: Example;
  private otherMark?: Example;

  constructor(
    private readonly style: NumberStyle,
    private readonly missingCodes: ReadonlySet<string>,
  ) {
    this.markByte = style.mark?.charCodeAt(0) ?? -1;
    this.missingNumbers = [...missingCodes].flatMap(
      (code) => parseNumber(code) ?? parseNumber(code, style.mark) ?? [],
    );
    this.missesNa = missingCodes.has('NA');
  }

  read(row: Row, column: number): number {
    const { bytes, bounds } = row;
    const start = bounds[2 * column] ?? 0;
    const end = bounds[2 * column + 1] ?? 0;
    if (column >= row.length || start === end) return NaN;
    let number = scanNumber(bytes, start, end, this.markByte);
    if (number === UNREAD) {
      if (end - start === 2 && bytes[start] === CAPITAL_N && bytes[start + 1] === CAPITAL_A && this.missesNa)
        return NaN;
      number = this.readText(row, column);
    }
    if (!this.sawFraction && number % 1) this.sawFraction = true;
    return this.missingNumbers.length > 0 && this.missingNumbers.includes(number) ? NaN : number;
  }

  /** Says, once every cell has been read, what was assumed of the decimal mark and what is in doubt. */
  finish(report: Report): void {
    const { style, doubt, grouped, otherMark } = this;
    if (style.mark === ',' && !style.chosen) {
      report({ rule: 'file.assumed', message: 'Numbers were read with a decimal comma.' });
    }
    if (grouped) {
      report({
        rule: 'file.assumed',
        ...grouped,
        message: `${quoted(grouped.value)} and its like were read as having thousands separators.`,
      });
    }
    if (otherMark) {
      report({
        rule: 'file.assumed',
        ...otherMark,
        message: `The file mixes decimal points and decimal commas, and those like ${quoted(otherMark.value)} were not read. Use one mark throughout.`,
      });
    }
    if (doubt) this.reportDoubt(doubt, report);
  }

  private reportDoubt(doubt: Example, report: Report): void {
    const { style } = this;
    const { value } = doubt;
    const choice = (decimalMark: DecimalMark): Choice => {
      const number = readGrouped(value, decimalMark) ?? parseNumber(value, decimalMark);
      const example = number === undefined ? '' : `: ${value} is ${number}`;
      return [`The decimal mark is a ${decimalMark === '.' ? 'point' : 'comma'}${example}`, { decimalMark }];
    };
    if (style.mark !== '.' || !this.sawFraction) {
      const pointFirst = style.mark === '.' && GROUPED['.'].test(value);
      report({
        rule: 'file.decimal-mark',
        ...doubt,
        message: `${quoted(value)} depends on whether this file’s decimal mark is a comma or a point, so such cells were not read. Say which it is.`,
        choices: pointFirst ? [choice('.'), choice(',')] : [choice(','), choice('.')],
      });
    } else if (GROUPED['.'].test(value)) {
      report({
        rule: 'file.assumed',
        ...doubt,
        message: `Other numbers here have a decimal point, so ${quoted(value)} may have a thousands separator. It was not read.`,
        choices: [choice('.')],
      });
    }
  }

  private readText(row: Row, column: number): number {
    const value = row.text(column);
    if (value === '' || this.missingCodes.has(value)) return NaN;
    const { mark, chosen, storesNumbers } = this.style;
    const number = mark === undefined && /[.,]/.test(value) ? undefined : parseNumber(value, mark);
    if (number !== undefined) return number;
    const stored = storesNumbers ? parseNumber(value) : undefined;
    // 1.234 may be a stored number, or text with a thousands separator.
    if (stored !== undefined) return GROUPED[','].test(value) ? UNREAD : stored;
    if (chosen && mark) {
      const ungrouped = readGrouped(value, mark);
      if (ungrouped !== undefined) this.grouped ??= { line: row.line, column: column + 1, value };
      return ungrouped ?? UNREAD;
    }
    if (value.includes(mark === '.' ? ',' : '.') || mark === undefined)
      this.noteMark({ line: row.line, column: column + 1, value });
    return UNREAD;
  }

  /** Keeps the first unread cell that another decimal mark would make a number. */
  private noteMark(example: Example): void {
    const { value } = example;
    const { mark } = this.style;
    if (GROUPED['.'].test(value) || GROUPED[','].test(value)) {
      this.doubt ??= example;
    } else if (parseNumber(value, mark === '.' ? ',' : '.') !== undefined) {
      if (mark === '.' && !this.sawFraction) this.doubt ??= example;
      else this.otherMark ??= example;
    }
  }
}

function readGrouped(text: string, mark: DecimalMark): number | undefined {
  return GROUPED[mark].test(text)
    ? parseNumber(text.replaceAll(mark === '.' ? ',' : '.', ''), mark)
    : undefined;
}

export class CallReader implements CellReader {
  private readonly calls: Map<string, number>;
  /** The calls of the symbols of one or two bytes, indexed by those bytes. */
  private readonly short = new Float32Array(1 << 17).fill(UNREAD);

  constructor(codes: GenotypeCodes, missingCodes: ReadonlySet<string>) {
    this.calls = new Map(codes.map(({ symbol, call }) => [symbol, call]));
    for (const code of ['', ...missingCodes]) this.calls.set(code, NaN);
    for (const [symbol, call] of this.calls) {
      const bytes = Buffer.from(symbol);
      if (bytes.length === 1 || bytes.length === 2) this.short[shortIndex(bytes, 0, bytes.length)] = call;
    }
  }

  read(row: Row, column: number): number {
    const start = row.bounds[2 * column] ?? 0;
    const length = column < row.length ? (row.bounds[2 * column + 1] ?? 0) - start : 0;
    if (length === 0) return NaN;
    const call = length > 2 ? UNREAD : (this.short[shortIndex(row.bytes, start, length)] ?? UNREAD);
    return call === UNREAD ? (this.calls.get(row.text(column)) ?? UNREAD) : call;
  }
}

function shortIndex(bytes: Uint8Array, start: number, length: number): number {
  const first = bytes[start] ?? 0;
  return length === 1 ? first : 0x10000 | (first << 8) | (bytes[start + 1] ?? 0);
}
