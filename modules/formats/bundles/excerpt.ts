import { stat } from 'node:fs/promises';
import type { FileOptions } from '../reading-options.js';
import type { Role } from '../role.js';
import type { Conventions, TableSource } from '../table-source.js';
import { wideEncoding } from '../tables/encoding.js';
import { readRange } from './archives/byte-ranges.js';
import { optionsOfFile } from './found-file.js';
import type { Casting } from './roles/casting.js';

/** The first lines of a file, with all that it takes to read them in another way once the file is gone. */
export interface Excerpt {
  name: string;
  format: TableSource['format'];
  /** Left out if the file has none yet. */
  role?: Role | 'ignore';
  options: FileOptions;
  conventions: Conventions;
  /** Whole lines, unless the first is too long to keep. */
  start: Buffer;
  /** The file has no more than this. */
  whole: boolean;
}

const USUAL_BYTES = 1 << 16;
/** For a table so wide that the usual length would not hold a few rows. */
const MOST_BYTES = 1 << 20;
const MOST_BYTES_IN_ALL = 16 << 20;
const LINES_WANTED = 12;

function wholeLines(bytes: Buffer): Buffer {
  const end = Math.max(bytes.lastIndexOf('\n'), bytes.lastIndexOf('\r')) + 1;
  if (end === 0) return bytes;
  return bytes.subarray(0, wideEncoding(bytes) ? end + (end % 2) : end);
}

async function readStart(path: string, mostBytes: number): Promise<Pick<Excerpt, 'start' | 'whole'>> {
  const { size } = await stat(path);
  const first = (length: number): Promise<Buffer> => readRange(path, 0, Math.min(length, mostBytes, size));
  let bytes = await first(USUAL_BYTES);
  const lines = bytes.toString('latin1').split(/[\r\n][\r\n\0]*/, LINES_WANTED).length;
  if (lines < LINES_WANTED && bytes.length < size) bytes = await first(MOST_BYTES);
  const whole = bytes.length === size;
  return { start: whole ? bytes : wholeLines(bytes), whole };
}

export async function takeExcerpts(casting: Casting, conventions: Conventions): Promise<Excerpt[]> {
  const files = casting.files.filter(({ fault }) => !fault);
  const mostBytes = 2 * Math.floor(MOST_BYTES_IN_ALL / files.length / 2);
  const excerpts: Excerpt[] = [];
  for (const file of files) {
    const { name, format, path } = file;
    const [role, options] = [casting.roles.get(file), optionsOfFile(casting.options, file)];
    excerpts.push({ name, format, role, options, conventions, ...(await readStart(path, mostBytes)) });
  }
  return excerpts;
}
