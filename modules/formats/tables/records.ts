import type { ReadingLimits } from '../limits.js';
import { type Line, splitLines, textOfLine } from './lines.js';
import { Row } from './row.js';
import { splitLine, splitLiterally, splitStrictly } from './split-record.js';
import type { Choice, Report } from './table-problem.js';
import type { TextFile } from './text-file.js';

export interface Dialect {
  separator: string;
  /** What a comment line starts with. */
  commentMarks: readonly string[];
  /** Left out, quotes are followed unless they seem to swallow rows. */
  literalQuotes?: boolean;
}

export interface RecordRequest {
  dialect: Dialect;
  limits: ReadingLimits;
  report: Report;
  /** Lines above it are not split, and it is no comment whatever it starts with. */
  headerLine?: number;
  onComment?: (text: string, line: number) => void;
}

/** How far to look for the end of a quoted cell, and how many times to look in vain. */
const MOST_QUOTED_BYTES = 1 << 20;
const MOST_QUOTED_LINES = 10_000;
const MOST_STRAY_QUOTES = 100;

function occurrences(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) count++;
  return count;
}

function isComment(line: Line, marks: readonly Buffer[]): boolean {
  const { bytes, start, end } = line;
  return marks.some(
    (mark) =>
      bytes[start] === mark[0] && mark.equals(bytes.subarray(start, Math.min(end, start + mark.length))),
  );
}

/** Turns a file's lines into records. Comments and empty rows are left out. */
export class RecordReader {
  /** Roughly how many bytes have been read. */
  position = 0;
  private readonly row: Row;
  private readonly lines: Generator<Line>;
  /** Lines that were read in search of a closing quote and given back, the next one last. */
  private readonly givenBack: Line[] = [];
  private strayQuotes = 0;

  constructor(
    file: TextFile,
    private readonly request: RecordRequest,
  ) {
    this.row = new Row(request.limits.columns);
    this.lines = splitLines(file.chunks(), request.limits.lineBytes);
  }

  *rows(): Generator<Row> {
    const { row } = this;
    const { dialect, headerLine = 0, onComment } = this.request;
    const marks = dialect.commentMarks.map((mark) => Buffer.from(mark));
    const separator =
      Buffer.byteLength(dialect.separator) === 1 ? dialect.separator.charCodeAt(0) : undefined;
    try {
      for (let line = this.nextLine(); line; line = this.nextLine()) {
        if (line.number !== headerLine && isComment(line, marks)) {
          onComment?.(textOfLine(line), line.number);
        } else if (line.number >= headerLine && line.end > line.start) {
          row.line = line.number;
          row.ended = line.ended;
          if (separator === undefined || !row.scan(line, separator, !dialect.literalQuotes)) {
            row.fill(this.split(textOfLine(line)));
          }
          if (row.filledLength() > 0) yield row;
        }
      }
    } finally {
      this.lines.return(undefined);
    }
  }

  private nextLine(): Line | undefined {
    if (this.givenBack.length > 0) return this.givenBack.pop();
    const next = this.lines.next();
    if (next.done) return undefined;
    this.position += next.value.end - next.value.start + 1;
    return next.value;
  }

  private split(text: string): string[] {
    const { separator, literalQuotes } = this.request.dialect;
    if (text.length > this.request.limits.columns) this.row.refuseOver(occurrences(text, separator));
    if (literalQuotes) return splitLiterally(text, separator);
    return splitLine(text, separator) ?? this.splitOverLines(text);
  }

  /** A quote is open at the end of a line: either a cell has a line break in it, or the quote is a slip. */
  private splitOverLines(first: string): string[] {
    const { separator, literalQuotes } = this.request.dialect;
    const taken = this.strayQuotes < MOST_STRAY_QUOTES ? this.takeUntilClosed() : [];
    const texts = [first, ...taken.map(textOfLine)];
    const cells = splitStrictly(texts.join('\n'), separator);
    if (cells && (literalQuotes === false || !this.lookLikeRows(texts, cells.length))) {
      this.row.ended = taken.at(-1)?.ended ?? true;
      return cells;
    }

    this.strayQuotes++;
    this.givenBack.push(...taken.reverse());
    const literal = splitLiterally(first, separator);
    const opening = literal.findLastIndex((cell) => /^\s*"/.test(cell) && occurrences(cell, '"') % 2 === 1);
    const choices: Choice[] = [['Read quotation marks as ordinary characters', { literalQuotes: true }]];
    if (cells) choices.push(['Read the quoted lines as one cell', { literalQuotes: false }]);
    this.request.report({
      rule: 'file.stray-quote',
      line: this.row.line,
      ...(opening >= 0 && { column: opening + 1, value: literal[opening]?.slice(0, 200) }),
      message: `A quotation mark opens here and ${cells ? `would swallow the rows down to line ${this.row.line + taken.length}` : 'is never properly closed'}. Close or remove it, or say how to read it.`,
      choices,
    });
    return literal.map((cell) => cell.replace(/^\s*"([^"]*)"\s*$/, '$1'));
  }

  private takeUntilClosed(): Line[] {
    const taken: Line[] = [];
    for (let bytes = 0; bytes < MOST_QUOTED_BYTES && taken.length < MOST_QUOTED_LINES;) {
      const line = this.nextLine();
      if (!line) break;
      taken.push(line);
      bytes += line.end - line.start;
      if (occurrences(textOfLine(line), '"') % 2 === 1) break;
    }
    return taken;
  }

  /** Two slips can pair up and pass for one long cell. A comma with a space after it is prose, unless the file is padded. */
  private lookLikeRows(texts: readonly string[], width: number): boolean {
    const { separator } = this.request.dialect;
    const outsideQuotes = texts.join('\n').replace(/"[^"]*"/g, '');
    const padded = outsideQuotes.includes(`${separator} `);
    const widths = texts
      .filter((text) => text.trim() !== '')
      .map((text) => splitLiterally(padded ? text : text.replaceAll(`${separator} `, ' '), separator).length);
    const whole = widths.filter((cells) => cells >= width).length;
    return width > 1 && whole >= 2 && whole > widths.length / 2;
  }
}
