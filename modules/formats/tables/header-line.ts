import { quoted } from '../../words/index.js';
import { type Expectation, holdsValues, isIdHeader, looksLikeData, looksLikeHeader } from './likeness.js';
import type { Dialect } from './records.js';
import { commonest } from './separator.js';
import { splitLine } from './split-record.js';
import type { Choice, Report } from './table-problem.js';
import { GLIMPSED_CELLS, type Glimpse, type TableStart } from './table-start.js';

/** R/qtl2's `# nrow 198` and `# ncol 5807`, also after a spreadsheet has padded them with separators. */
export const SIZE_COMMENT = /^\W+(nrow|ncol)[\s:=]+(\d+)[\s,;]*$/i;
const MOST_TITLE_ROWS = 30;

const cellsBelow = (records: readonly Glimpse[], at: number): string[][] =>
  records.slice(at + 1, at + 11).map((record) => record.cells);
const usualLength = (records: readonly Glimpse[]): number =>
  commonest(records.slice(records.length >> 1).map((record) => record.filledLength));

const isLone = (record: Glimpse): boolean => record.filledLength === 1;

/** Leaves out the empty columns to the left of a table, so that it is judged as if it began in column A. */
function withoutMargin(records: readonly Glimpse[]): readonly Glimpse[] {
  const indents = records.filter((record) => !isLone(record)).map(({ cells }) => cells.findIndex(Boolean));
  const margin = indents.length > 0 ? Math.min(...indents) : 0;
  if (margin <= 0) return records;
  return records.map((record) => {
    if (isLone(record)) return record;
    const { line, cells, length, filledLength } = record;
    return { line, cells: cells.slice(margin), length: length - margin, filledLength: filledLength - margin };
  });
}

/** Whether a record is a header beyond doubt, and so better than export details or group names above it. */
function isPlainHeader({ cells, filledLength }: Glimpse, width: number, expected: Expectation): boolean {
  if (!isIdHeader(cells[0], expected) || filledLength < width) return false;
  return expected.cells === 'fields'
    ? cells.some((cell) => expected.isKnownField(cell))
    : !holdsValues(cells, expected);
}

function isHeader(records: readonly Glimpse[], at: number, usual: number, expected: Expectation): boolean {
  const record = records[at];
  if (!record) return false;
  const { cells, filledLength } = record;
  const wide = filledLength >= usual - 1 && record.length > 1;
  if (isIdHeader(cells[0], expected)) return wide || (at === 0 && !isLone(record));
  if (isLone(record) || !wide) return false;
  const width = Math.max(usual, filledLength);
  if (records.slice(at + 1, at + 8).some((below) => isPlainHeader(below, width, expected))) return false;
  if (cells[0] === '' && records.slice(0, at).every(isLone)) return true;
  return looksLikeHeader(cells, cellsBelow(records, at), expected);
}

/** How many records stand above the header. */
function countTitles(records: readonly Glimpse[], expected: Expectation): number {
  if (records.every(isLone)) return 0;
  const usual = usualLength(records);
  const candidates = records.slice(0, Math.min(MOST_TITLE_ROWS, Math.max(1, records.length - 1)));
  const headed = candidates.findIndex((_, at) => isHeader(records, at, usual, expected));
  // Where nothing marks the rows above as titles, a row of words is only a faulty row of data.
  const underTitles = records
    .slice(0, headed)
    .every((record) => isLone(record) || record.filledLength < usual - 1);
  if (headed >= 0 && (underTitles || isIdHeader(records[headed]?.cells[0], expected))) return headed;
  const firstWide = records.findIndex((record) => !isLone(record));
  // One cell over two columns is how R heads a single trait.
  const headsOneTrait =
    records[firstWide - 1]?.length === 1 &&
    records.slice(firstWide, firstWide + 2).every(({ length }) => length === 2);
  return firstWide > MOST_TITLE_ROWS ? 0 : firstWide - Number(headsOneTrait);
}

/** Whether the rows above a header could just as well be part of the table. */
function doubtsTitles(
  titles: readonly Glimpse[],
  header: Glimpse,
  below: string[][],
  expected: Expectation,
): boolean {
  const setApart = header.line > (titles.at(-1)?.line ?? 0) + 1;
  if (isLone(header)) return !setApart;
  // Names of groups of columns leave gaps.
  const groupsColumns = (cells: string[]): boolean =>
    expected.cells === 'fields' &&
    isPlainHeader(header, header.filledLength, expected) &&
    cells.filter(Boolean).length <= header.filledLength / 2;
  return titles.some(
    ({ cells, filledLength }) =>
      cells[0] !== '' &&
      !groupsColumns(cells) &&
      filledLength >= header.filledLength &&
      (!setApart || looksLikeData(cells, below, expected)),
  );
}

/** The last comment above the first record, if it has the cells of a header and that record does not. */
function commentedHeader(
  { records, comments }: TableStart,
  dialect: Dialect,
  expected: Expectation,
): { line: number; sure: boolean } | undefined {
  const [first] = records;
  const below = cellsBelow(records, 0);
  if (!first || looksLikeHeader(first.cells, below, expected)) return undefined;
  // A first row with an empty cell, or none, over the names is a header as R writes it.
  if (first.cells[0] === '' || first.length + 1 === records[1]?.length) return undefined;
  const comment = comments.findLast(({ line, text }) => line < first.line && !SIZE_COMMENT.test(text));
  const mark = dialect.commentMarks.find((start) => comment?.text.startsWith(start));
  if (!comment || mark === undefined || first.length < 2) return undefined;
  const text = comment.text.slice(mark.length);
  const cells = splitLine(text, dialect.separator)?.map((cell) => cell.trim());
  if (!cells || cells.filter(Boolean).length < first.filledLength - 1 || cells.length !== first.length)
    return undefined;
  const named =
    isIdHeader(cells[0], expected) ||
    (expected.cells === 'fields' && looksLikeHeader(cells.slice(0, GLIMPSED_CELLS), below, expected));
  const overData = looksLikeData(first.cells, below, expected);
  if (named || overData) return { line: comment.line, sure: named || !text.startsWith(' ') };
  return text.startsWith(' ') && expected.cells === 'fields'
    ? undefined
    : { line: comment.line, sure: false };
}

/** The physical line of the header. Whatever is passed over or in doubt is reported. */
export function findHeaderLine(
  start: TableStart,
  dialect: Dialect,
  expected: Expectation,
  report: Report,
): number {
  const records = withoutMargin(start.records);
  const firstLine = records[0]?.line ?? 1;
  const choose = (line: number): Choice => [`Line ${line} is the header`, { headerLine: line }];

  const commented = commentedHeader(start, dialect, expected);
  if (commented) {
    const { line, sure } = commented;
    report({
      rule: sure ? 'file.assumed' : 'file.header',
      line,
      message: `This line starts like a comment, but ${sure ? 'was read as the header' : 'may be the header. Say which line is'}.`,
      choices: sure ? [choose(firstLine)] : [choose(line), choose(firstLine)],
    });
    return line;
  }

  const at = countTitles(records, expected);
  const header = records[at];
  if (!header) return firstLine;
  const titles = records.slice(0, at);
  if (at > 0) {
    const inDoubt = doubtsTitles(titles, header, cellsBelow(records, at), expected);
    const title = quoted(titles[0]?.cells.filter(Boolean).join(' ') ?? '');
    report({
      rule: inDoubt ? 'file.header' : 'file.assumed',
      line: header.line,
      message: inDoubt
        ? 'This line looks like the header, but what stands above it may be part of the table. Say which line is the header.'
        : `This line was taken as the header, and what stands above it (${title}) as a title.`,
      choices: inDoubt ? [choose(header.line), choose(firstLine)] : [choose(firstLine)],
    });
  }
  const fullWidth = header.length >= commonest(records.slice(at + 1).map((record) => record.length));
  const below = cellsBelow(records, at);
  const none: Choice = ['The table has no header: number its columns', { headerLine: 0 }];
  if (fullWidth && looksLikeData(header.cells, below, expected)) {
    report({
      rule: 'file.header',
      line: header.line,
      message:
        'This line should name the columns, but looks like data. Add a header above it, or say how to read it.',
      choices: [none, choose(header.line)],
    });
  } else if (fullWidth && header.cells[0] !== '' && !looksLikeHeader(header.cells, below, expected)) {
    report({
      rule: 'file.assumed',
      line: header.line,
      message: `This line, which starts with ${quoted(header.cells[0] ?? '')}, was taken as the header and not as data.`,
      choices: [none],
    });
  }
  return header.line;
}
