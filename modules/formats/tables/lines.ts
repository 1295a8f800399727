import { formatCount } from '../../words/index.js';
import { UnreadableTable } from './table-problem.js';

/** A physical line, without its line end, as a stretch of UTF-8. */
export interface Line {
  bytes: Buffer;
  start: number;
  end: number;
  /** From 1. */
  number: number;
  /** False for a last line that has no line end. */
  ended: boolean;
}

const LF = 10;
const CR = 13;

export function textOfLine(line: Line): string {
  return line.bytes.toString('utf8', line.start, line.end);
}

/** Splits at LF, CRLF and CR, in any mixture. */
export function* splitLines(chunks: Iterable<Buffer>, mostBytes: number): Generator<Line> {
  let number = 1;
  let pieces: Buffer[] = [];
  let pending = 0;
  let afterReturn = false;
  const refuseOver = (length: number): void => {
    if (length <= mostBytes) return;
    throw new UnreadableTable({
      rule: 'limit.exceeded',
      line: number,
      message: `This line is longer than the limit of ${formatCount(mostBytes)} bytes, so reading stopped here. Check that the file is a table, or split it.`,
    });
  };
  const joinPieces = (ended: boolean): Line => {
    const bytes = Buffer.concat(pieces);
    [pieces, pending] = [[], 0];
    return { bytes, start: 0, end: bytes.length, number: number++, ended };
  };

  for (const bytes of chunks) {
    if (bytes.length === 0) continue;
    let start = afterReturn && bytes[0] === LF ? 1 : 0;
    afterReturn = bytes.at(-1) === CR;
    let [feed, carriage] = [bytes.indexOf(LF, start), bytes.indexOf(CR, start)];
    while (feed >= 0 || carriage >= 0) {
      const end = carriage < 0 || (feed >= 0 && feed < carriage) ? feed : carriage;
      refuseOver(pending + end - start);
      if (pending === 0) {
        yield { bytes, start, end, number: number++, ended: true };
      } else {
        pieces.push(bytes.subarray(start, end));
        yield joinPieces(true);
      }
      start = end + (end === carriage && feed === end + 1 ? 2 : 1);
      if (feed >= 0 && feed < start) feed = bytes.indexOf(LF, start);
      if (carriage >= 0 && carriage < start) carriage = bytes.indexOf(CR, start);
    }
    if (start < bytes.length) {
      pieces.push(bytes.subarray(start));
      refuseOver((pending += bytes.length - start));
    }
  }
  if (pending > 0) yield joinPieces(false);
}
