import { headerKey } from './field-names.js';
import { parseNumber } from './parse-number.js';

/** What a table's cells are expected to be, which is how its header is told from its data. */
export interface Expectation {
  rows: 'samples' | 'features';
  cells: 'numbers' | 'calls' | 'fields';
  /** Missing-value codes and, for calls, genotype codes. */
  codes: ReadonlySet<string>;
  isKnownField(header: string): boolean;
}

const ANY_ID = /^(?:id|ids|name|names|rownames?|identifier|idref)$/;
const ID_OF = {
  samples:
    /^(?:ind|indiv|iid|(?:individual|sample|strain|line|mouse|mice|rat|animal|plant|subject|case|accession|ril)s?(?:id|name|no|number)?)$/,
  features:
    /^(?:pheno|phenotype|trait|record|marker|snp|rs|locus|probe|probeset|gene|feature|transcript)s?(?:id|name)?$/,
};
const NO_VALUE = /^(?:n\/?a|n\.?d\.?|nan|null|none|missing|x|[+-]?inf|#.*|[<>≤≥].*)$/i;

export function isNumber(cell: string): boolean {
  return (parseNumber(cell) ?? parseNumber(cell, ',')) !== undefined;
}

/** Whether a cell is a usual header for the column of names. */
export function isIdHeader(cell: string | undefined, { rows }: Expectation): boolean {
  const key = headerKey(cell ?? '');
  return ANY_ID.test(key) || ID_OF[rows].test(key);
}

/** Whether a cell is a word, and not a value or an attempt at one. */
export function isWord(cell: string, { codes }: Expectation): boolean {
  return /\p{L}/u.test(cell) && !codes.has(cell) && !isNumber(cell) && !NO_VALUE.test(cell);
}

function share(cells: readonly string[], test: (cell: string) => boolean): number {
  const filled = cells.slice(1).filter((cell) => cell !== '');
  return filled.length === 0 ? 0 : filled.filter(test).length / filled.length;
}

/** Whether most cells after the name are numbers or calls. */
export function holdsValues(cells: readonly string[], { cells: type, codes }: Expectation): boolean {
  return share(cells, (cell) => codes.has(cell) || (type !== 'calls' && isNumber(cell))) > 0.5;
}

/** `BXD1` is named like `BXD27`, and `7` like `12`. */
function isNamedLike(cells: readonly string[], below: readonly string[][]): boolean {
  const pattern = (name = ''): string => name.replace(/\d+/g, '0');
  return /\d/.test(cells[0] ?? '') && below.some((other) => pattern(other[0]) === pattern(cells[0]));
}

export function looksLikeHeader(
  cells: readonly string[],
  below: readonly string[][],
  expected: Expectation,
): boolean {
  if (isIdHeader(cells[0], expected)) return true;
  if (expected.cells === 'fields') return cells.some((cell) => expected.isKnownField(cell));
  const wordy = (row: readonly string[]): boolean => share(row, (cell) => isWord(cell, expected)) > 0.5;
  return wordy(cells) && !isNamedLike(cells, below) && below.filter(wordy).length <= below.length / 2;
}

/** Traits may be named `10001`, so whole numbers alone do not make a row of data. */
export function looksLikeData(
  cells: readonly string[],
  below: readonly string[][],
  expected: Expectation,
): boolean {
  if (cells[0] === '' || isIdHeader(cells[0], expected)) return false;
  if (!holdsValues(cells, expected)) {
    return (
      expected.cells === 'fields' && isNamedLike(cells, below) && !looksLikeHeader(cells, below, expected)
    );
  }
  const unlikeName = (cell: string): boolean => expected.codes.has(cell) || /^-|\d[.,]\d/.test(cell);
  return isNamedLike(cells, below) || cells.slice(1).some(unlikeName);
}
