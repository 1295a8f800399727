import { formatCount } from '../../words/index.js';
import type { Line } from './lines.js';
import { UnreadableTable } from './table-problem.js';

const QUOTE = 34;
const SPACE = 32;
const TAB = 9;
const BACKSLASH = 92;

/**
 * The cells of one record, as stretches of bytes, so that a number can be read without making a string.
 * A reader fills the same row again and again: take what you need before asking for the next.
 */
export class Row {
  /** The physical line on which the record starts. */
  line = 0;
  /** False if the file ends in this record without a line end. */
  ended = true;
  length = 0;
  bytes: Buffer = Buffer.alloc(0);
  /** The start and the end of each cell in turn. */
  bounds = new Int32Array(256);

  constructor(private readonly mostColumns: number) {}

  /** Trimmed, and empty past the row's end. Columns count from 0. */
  text(column: number): string {
    if (column >= this.length) return '';
    const start = this.bounds[2 * column] ?? 0;
    const end = this.bounds[2 * column + 1] ?? 0;
    const text = this.bytes.toString('utf8', start, end);
    return (text.length === end - start ? text : text.normalize('NFC')).trim();
  }

  texts(most = this.length): string[] {
    return Array.from({ length: Math.min(most, this.length) }, (_, column) => this.text(column));
  }

  /** The row's length without the empty cells at its end. */
  filledLength(): number {
    let length = this.length;
    while (length > 0 && this.text(length - 1) === '') length--;
    return length;
  }

  /** Takes cells that the general reader has split. */
  fill(cells: readonly string[]): void {
    this.bytes = Buffer.from(cells.join(''));
    this.length = 0;
    let at = 0;
    for (const cell of cells) this.push(at, (at += Buffer.byteLength(cell)));
  }

  /**
   * The fast path: splits a line whose cells are bare or simply quoted. It declines, with false, a line that
   * has an escaped quote, a quote left open or padding around quotes.
   */
  scan({ bytes, start, end }: Line, separator: number, quotes: boolean): boolean {
    const runs = separator === SPACE;
    const other = runs ? TAB : separator;
    this.bytes = bytes;
    this.length = 0;
    for (let at = start; at <= end; at++) {
      const from = at;
      while (at < end && (bytes[at] === SPACE || bytes[at] === TAB) && (runs || bytes[at] !== separator))
        at++;
      if (runs && at === end) break;
      if (quotes && at < end && bytes[at] === QUOTE) {
        if (at > from && !runs) return false;
        const opening = ++at;
        while (at < end && bytes[at] !== QUOTE) at++;
        if (at === end || bytes[at - 1] === BACKSLASH) return false;
        this.push(opening, at++);
        if (at < end && bytes[at] !== separator && bytes[at] !== other) return false;
      } else {
        const opening = at;
        for (; at < end; at++) {
          const byte = bytes[at];
          if (byte === separator || byte === other) break;
        }
        this.push(opening, at);
      }
    }
    return true;
  }

  refuseOver(columns: number): void {
    if (columns <= this.mostColumns) return;
    throw new UnreadableTable({
      rule: 'limit.exceeded',
      line: this.line,
      message: `This row has more than the limit of ${formatCount(this.mostColumns)} columns, so reading stopped here. Split the file, or swap its rows and columns.`,
    });
  }

  private push(start: number, end: number): void {
    const at = 2 * this.length++;
    if (this.length > this.mostColumns) this.refuseOver(this.length);
    if (at === this.bounds.length) {
      const longer = new Int32Array(2 * at);
      longer.set(this.bounds);
      this.bounds = longer;
    }
    this.bounds[at] = start;
    this.bounds[at + 1] = end;
  }
}
