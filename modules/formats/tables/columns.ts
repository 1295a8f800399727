import { counted, quoted } from '../../words/index.js';
import type { FileOptions } from '../reading-options.js';
import { type Expectation, isIdHeader, isWord } from './likeness.js';
import { findLaterNames } from './name-column.js';
import type { Report } from './table-problem.js';
import type { Glimpse } from './table-start.js';

export interface Columns {
  /** 1 where the header has no cell over the first column, as R's `write.table` leaves it. */
  headerShift: 0 | 1;
  /** The cells that every row must have. */
  width: number;
  nameColumn: number;
  /** The columns before the names hold data, and are not passed over. */
  dataFirst?: boolean;
}

const ABOUT_NAMES = /(?:^|[\s_.-])(?:id|name|strain|sample|animal|mouse)(?:$|[\s_.-])/i;

/** Whether the first column only numbers the rows, as R and pandas do, and the names are in the second. */
function hasRowIndex(second: string | undefined, rows: readonly Glimpse[], expected: Expectation): boolean {
  const names = rows.map((row) => row.cells[1] ?? '');
  if (rows.length === 0 || !rows.every((row) => /^(?:0|[1-9]\d*)$/.test(row.cells[0] ?? ''))) return false;
  const first = Number(rows[0]?.cells[0]);
  if (isIdHeader(second, expected)) {
    return first < 1000 && (expected.cells !== 'fields' || new Set(names).size === names.length);
  }
  const counts = first <= 1 && rows.every((row, at) => Number(row.cells[0]) === first + at);
  return (
    counts &&
    expected.cells === 'numbers' &&
    rows.length > 2 &&
    new Set(names).size === names.length &&
    names.every((name) => isWord(name, expected))
  );
}

function findHeaderShift(
  header: Glimpse,
  rows: readonly Glimpse[],
  options: FileOptions,
  expected: Expectation,
  report: Report,
): 0 | 1 {
  const longer = rows.filter((row) => row.length === header.length + 1);
  if (longer.length === 0 || longer.length < 0.75 * rows.length || header.cells[0] === '') return 0;
  const reachesEnd = longer.filter((row) => row.filledLength === row.length).length;
  if (isIdHeader(header.cells[0], expected)) {
    // The names have their header, so the extra cell is a row index or else a fault.
    const indexed =
      options.skipColumns === undefined
        ? hasRowIndex(header.cells[0], rows, expected)
        : options.skipColumns > 0;
    return indexed && reachesEnd > 0 ? 1 : 0;
  }
  if (header.filledLength < header.length) return 0;
  const [corner = ''] = header.cells;
  // A decimal comma between commas also gives each row one cell more.
  const maySplit = longer.every(({ cells }) => cells.slice(1).every((cell) => !/\d[.,]\d/.test(cell)));
  if (reachesEnd > 0 && maySplit && ABOUT_NAMES.test(corner) && options.headerLine === undefined) {
    report({
      rule: 'file.header',
      line: header.line,
      message: `The rows have one cell more than the header. If ${quoted(corner)} heads the names, look for a decimal comma that splits a number in two, and save the file with decimal points.`,
      choices: [['The header starts at the second column, as R writes it', { headerLine: header.line }]],
    });
    return 1;
  }
  if (reachesEnd > 0) {
    report({
      rule: 'file.assumed',
      line: header.line,
      message:
        'The header has one cell fewer than the rows, as R writes it, so it was taken to start at the second column.',
    });
    return 1;
  }
  if (options.headerLine === undefined) {
    report({
      rule: 'file.header',
      line: header.line,
      message:
        'The rows end in an empty cell that the header lacks, so it is unclear which column each name belongs to. If the header has no cell over the first column, add one.',
      choices: [['The header starts at the first column', { headerLine: header.line }]],
    });
  }
  return 0;
}

/** How the header lines up with the rows below it. */
export function findColumns(
  header: Glimpse,
  rows: readonly Glimpse[],
  options: FileOptions,
  expected: Expectation,
  report: Report,
): Columns {
  const headerShift = findHeaderShift(header, rows, options, expected, report);
  const cells = headerShift ? ['', ...header.cells] : header.cells;
  // A column without a header still counts where it has something in it.
  const width = Math.max(
    header.filledLength + headerShift,
    ...rows.map((row) => Math.min(row.filledLength, header.length + headerShift)),
  );
  if (options.skipColumns !== undefined) return { headerShift, width, nameColumn: options.skipColumns };

  const later = headerShift ? undefined : findLaterNames(header, rows, expected, report);
  if (later !== undefined) return { headerShift, width, nameColumn: later, dataFirst: true };

  let nameColumn = 0;
  while (cells[nameColumn] === '' && rows.length > 0 && rows.every((row) => row.cells[nameColumn] === ''))
    nameColumn++;
  if (nameColumn === 0 && cells[0] === '' && width > 2 && hasRowIndex(cells[1], rows, expected))
    nameColumn = 1;
  if (nameColumn > 0) {
    report({
      rule: 'file.assumed',
      line: header.line,
      column: nameColumn + 1,
      message: `The names were taken from this column, past ${counted(nameColumn, 'column')} with nothing but row numbers or blanks.`,
      choices: [['The names are in the first column', { skipColumns: 0 }]],
    });
  }
  return { headerShift, width, nameColumn };
}
