import { quoted } from '../../words/index.js';
import { type Expectation, holdsValues, isIdHeader, looksLikeData, looksLikeHeader } from './likeness.js';
import type { Dialect } from './records.js';
import { commonest } from './separator.js';
import { splitLine } from './split-record.js';
import type { Report } from './table-problem.js';
import { GLIMPSED_CELLS, type Glimpse, type TableStart } from './table-start.js';

/** R/qtl2's `# nrow 198` and `# ncol 5807`, also after a spreadsheet has padded them with separators. */
export const SIZE_COMMENT = /^\W+(nrow|ncol)[\s:=]+(\d+)[\s,;]*$/i;
const MOST_TITLE_ROWS = 30;

const filledCells = (record: Glimpse): number => record.cells.filter((cell) => cell !== '').length;
const cellsBelow = (records: readonly Glimpse[], at: number): string[][] =>
  records.slice(at + 1, at + 11).map((record) => record.cells);
const usualLength = (records: readonly Glimpse[]): number =>
  commonest(records.slice(records.length >> 1).map((record) => record.filledLength));

/** How many records stand above the header. */
function countTitles(records: readonly Glimpse[], expected: Expectation): number {
  const usual = usualLength(records);
  if (usual < 2 && records.every((record) => filledCells(record) < 2)) return 0;
  const isLone = (record: Glimpse): boolean => filledCells(record) === 1 && record.filledLength === 1;
  const candidates = records.slice(0, Math.min(MOST_TITLE_ROWS, Math.max(1, records.length - 1)));
  const headed = candidates.findIndex((record, at) => {
    if (isLone(record) && !isIdHeader(record.cells[0], expected)) return false;
    const wide = record.filledLength >= usual - 1 && (record.filledLength > 1 || record.length > 1);
    if (at > 0 && !wide) return false;
    if (isIdHeader(record.cells[0], expected)) return wide || !isLone(record);
    // Export details, such as `Exported by,someone`, and group names stand over a better header.
    if (records.slice(at + 1, at + 8).some((below) => isPlainHeader(below, record, usual, expected))) return false;
    if (record.cells[0] === '' && wide && records.slice(0, at).every(isLone) && (at === 0 || usual > 2)) return true;
    return wide && looksLikeHeader(record.cells, cellsBelow(records, at), expected);
  });
  const above = records.slice(0, Math.max(0, headed));
  // Where nothing marks the top row as a title, a row of words further down is a faulty row of data.
  const sure = isIdHeader(records[headed]?.cells[0], expected) || above.every((record) => isLone(record) || record.filledLength < usual - 1);
  if (headed >= 0 && sure) return headed;
  // One cell over two columns is how R heads a single trait.
  const lone = candidates.findIndex((record) => !isLone(record) || (usual < 3 && record.length === 1));
  return Math.max(0, lone);
}

function isPlainHeader(record: Glimpse, above: Glimpse, usual: number, expected: Expectation): boolean {
  return (
    isIdHeader(record.cells[0], expected) &&
    record.filledLength >= Math.max(usual, above.filledLength) &&
    (expected.cells === 'fields' ? record.cells.some((cell) => expected.isKnownField(cell)) : !holdsValues(record.cells, expected))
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
  const comment = comments.findLast(({ line, text }) => line < first.line && !SIZE_COMMENT.test(text));
  const mark = dialect.commentMarks.find((start) => comment?.text.startsWith(start));
  if (!comment || mark === undefined || first.length < 2) return undefined;
  const text = comment.text.slice(mark.length);
  const cells = splitLine(text, dialect.separator)?.map((cell) => cell.trim());
  if (!cells || cells.filter(Boolean).length < first.filledLength - 1 || cells.length !== first.length) return undefined;
  const named =
    isIdHeader(cells[0], expected) ||
    (expected.cells === 'fields' && looksLikeHeader(cells.slice(0, GLIMPSED_CELLS), below, expected));
  const overData = looksLikeData(first.cells, below, expected);
  if (named || overData) return { line: comment.line, sure: named || !text.startsWith(' ') };
  return text.startsWith(' ') && expected.cells === 'fields' ? undefined : { line: comment.line, sure: false };
}

/** The physical line of the header. Whatever is passed over or in doubt is reported. */
export function findHeaderLine(start: TableStart, dialect: Dialect, expected: Expectation, report: Report): number {
  const { records } = start;
  const firstLine = records[0]?.line ?? 1;
  const choose = (line: number): [string, { headerLine: number }] => [`Line ${line} is the header`, { headerLine: line }];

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
  const lostData = titles.some((title) => title.length >= header.length && looksLikeData(title.cells, cellsBelow(records, at), expected));
  if (at > 0) {
    const title = quoted(titles[0]?.cells.filter(Boolean).join(' ') ?? '');
    report({
      rule: lostData ? 'file.header' : 'file.assumed',
      line: header.line,
      message: lostData
        ? 'This line looks like the header, but there seem to be data above it. Say which line is the header.'
        : `This line was taken as the header, and what stands above it (${title}) as a title.`,
      choices: lostData ? [choose(header.line), choose(firstLine)] : [choose(firstLine)],
    });
  }
  const fullWidth = header.length >= commonest(records.slice(at + 1).map((record) => record.length));
  if (fullWidth && looksLikeData(header.cells, cellsBelow(records, at), expected)) {
    report({
      rule: 'file.header',
      line: header.line,
      message: 'This line should name the columns, but looks like data. Add a header above it, or confirm that it is one.',
      choices: [choose(header.line)],
    });
  }
  return header.line;
}
