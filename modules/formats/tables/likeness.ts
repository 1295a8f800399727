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
/** What R, pandas and Excel call a column that had no name. */
const MADE_UP_HEADER = /^(?:[vx]|column ?|unnamed: ?|level_|\.{3})[01]$/i;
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

/** Whether a row's numbers are about as large as those under them, and are no series such as days 7, 14, 21. */
function isSizedLike(cells: readonly string[], below: readonly string[][]): boolean {
  const size = (cell = ''): number => Math.abs(parseNumber(cell) ?? parseNumber(cell, ',') ?? NaN);
  const sizes = cells.slice(1).map(size).filter(Number.isFinite);
  const steps = new Set(sizes.slice(1).map((number, at) => number - (sizes[at] ?? 0)));
  if (sizes.length > 2 && steps.size === 1 && !steps.has(0)) return false;
  const fitting = cells.filter((cell, column) => {
    const under = below.map((row) => size(row[column])).filter(Number.isFinite);
    return column > 0 && size(cell) >= Math.min(...under) / 10 && size(cell) <= Math.max(...under, 1) * 10;
  });
  return fitting.length > sizes.length / 2;
}

/** Whether a row of metadata with no known header in it has what only data has. */
function hasFieldData(cells: readonly string[], below: readonly string[][], expected: Expectation): boolean {
  const recurs = (cell: string, column: number): boolean =>
    column > 0 && cell !== '' && below.some((row) => row[column] === cell);
  const [first = ''] = cells;
  return (
    isNamedLike(cells, below) ||
    (/\d/.test(first) && !MADE_UP_HEADER.test(first)) ||
    holdsValues(cells, expected) ||
    cells.some(recurs)
  );
}

/** Traits may be named `10001`, so whole numbers make a row of data only if they fit the rows below. */
export function looksLikeData(
  cells: readonly string[],
  below: readonly string[][],
  expected: Expectation,
): boolean {
  if (cells[0] === '' || isIdHeader(cells[0], expected)) return false;
  if (expected.cells === 'fields')
    return !looksLikeHeader(cells, below, expected) && hasFieldData(cells, below, expected);
  if (!holdsValues(cells, expected)) return false;
  const unlikeName = (cell: string): boolean => expected.codes.has(cell) || /^-|\d[.,]\d/.test(cell);
  return isNamedLike(cells, below) || cells.slice(1).some(unlikeName) || isSizedLike(cells, below);
}
