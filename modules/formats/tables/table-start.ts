import type { ReadingLimits } from '../limits.js';
import { type Dialect, RecordReader } from './records.js';
import { seenEnough, SEPARATOR_LINE } from './separator.js';
import { ignoreProblems, UnreadableTable } from './table-problem.js';
import type { TextFile } from './text-file.js';

/** The first cells of one of a file's first records. */
export interface Glimpse {
  line: number;
  cells: string[];
  length: number;
  filledLength: number;
}

/** What the layout of a table is judged from. */
export interface TableStart {
  records: Glimpse[];
  comments: { line: number; text: string }[];
}

export const GLIMPSED_CELLS = 100;
const MOST_COMMENTS = 1000;

export function readStart(
  file: TextFile,
  dialect: Dialect,
  limits: ReadingLimits,
  headerLine?: number,
): TableStart {
  const { records, comments }: TableStart = { records: [], comments: [] };
  const onComment = (text: string, line: number): void => {
    // Past the limit, the newest replaces the one before: the last comment may be the header.
    if (records.length < 30) comments[Math.min(comments.length, MOST_COMMENTS)] = { text, line };
  };
  const reader = new RecordReader(file, { dialect, limits, headerLine, onComment, report: ignoreProblems });
  try {
    for (const row of reader.rows()) {
      const cells = row.texts(GLIMPSED_CELLS);
      if (records.length === 0 && SEPARATOR_LINE.test(cells.join(dialect.separator))) continue;
      records.push({ line: row.line, cells, length: row.length, filledLength: row.filledLength() });
      if (seenEnough(records.length, reader.position)) break;
    }
  } catch (error) {
    // The rows above a line that is over a limit are still read.
    if (!(error instanceof UnreadableTable) || records.length < 2) throw error;
  }
  return { records, comments };
}
