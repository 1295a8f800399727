import { isAscii, isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { type Encoding, iconv, wideEncoding } from './encoding.js';
import { type Choice, type Report, UnreadableTable } from './table-problem.js';

/** A file whose encoding is settled. It can be read any number of times, as UTF-8. */
export interface TextFile {
  encoding: Encoding;
  bytes: number;
  chunks(): Generator<Buffer>;
}

/** The path of a file, or the few bytes that stand for it. */
type Origin = string | Buffer;

const CHUNK_BYTES = 1 << 16;

// These three match bytes that were decoded as Latin-1, where a character is a byte.
const UTF8_OR_ODD_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|([\x80-\xff])/g;
/** Bytes that Windows-1252 does not define, or a whole word of accented letters, as other scripts give. */
const NOT_WESTERN = /[\x81\x8d\x8f\x90\x9d]|[\xa1-\xff]{4}/;
const LINE_END = /\r\n?|\n/g;

/** Each chunk is a buffer of its own, so that a reader may keep it, and ends between UTF-8 characters. */
function* fileChunks(origin: Origin): Generator<Buffer> {
  if (typeof origin !== 'string') {
    yield origin;
    return;
  }
  const descriptor = openSync(origin, 'r');
  try {
    for (let position = 0; ;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      let length = readSync(descriptor, chunk, 0, CHUNK_BYTES, position);
      if (length === 0) return;
      if (length === CHUNK_BYTES) {
        const lead = chunk.subarray(-3).findLastIndex((byte) => byte >= 0xc0);
        if (lead >= 0) length -= 3 - lead;
      }
      position += length;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}

/** UTF-8 that was edited in an older program: its odd bytes are read as Windows-1252, not thrown away. */
function mendUtf8(chunk: Buffer): Buffer {
  const western = iconv().decode(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)), 'windows-1252');
  const mended = chunk
    .toString('latin1')
    .replace(UTF8_OR_ODD_BYTE, (match, odd?: string) =>
      odd === undefined ? match : Buffer.from(western.charAt(odd.charCodeAt(0))).toString('latin1'),
    );
  return Buffer.from(mended, 'latin1');
}

function* utf8Chunks(origin: Origin, encoding: Encoding): Generator<Buffer> {
  const decoder = encoding === 'utf-8' ? undefined : iconv().getDecoder(encoding);
  let first = true;
  for (let chunk of fileChunks(origin)) {
    if (first && chunk.toString('latin1', 0, 3) === '\xef\xbb\xbf') chunk = chunk.subarray(3);
    first = false;
    if (decoder) yield Buffer.from(decoder.write(chunk));
    else yield isUtf8(chunk) ? chunk : mendUtf8(chunk);
  }
  if (decoder) yield Buffer.from(decoder.end() ?? '');
}

function lineOfByte(origin: Origin, offset: number): number {
  let [line, left, afterReturn] = [1, offset, false];
  for (const chunk of fileChunks(origin)) {
    const text = chunk.toString('latin1', 0, left);
    line += (text.match(LINE_END)?.length ?? 0) - Number(afterReturn && text.startsWith('\n'));
    afterReturn = text.endsWith('\r');
    left -= chunk.length;
    if (left <= 0) break;
  }
  return line;
}

/** Looks at every byte, since the first that is not ASCII may be the file's last. */
function surveyBytes(origin: Origin): { firstOdd?: number; hasUtf8: boolean; western: boolean } {
  const survey: ReturnType<typeof surveyBytes> = { hasUtf8: false, western: true };
  let offset = 0;
  for (const chunk of fileChunks(origin)) {
    if (isUtf8(chunk)) {
      survey.hasUtf8 ||= !isAscii(chunk);
    } else {
      const text = chunk.toString('latin1');
      survey.western &&= !NOT_WESTERN.test(text);
      for (const match of text.matchAll(UTF8_OR_ODD_BYTE)) {
        if (match[1] === undefined) survey.hasUtf8 = true;
        else survey.firstOdd ??= offset + match.index;
      }
    }
    offset += chunk.length;
  }
  return survey;
}

function detectNarrowEncoding(origin: Origin, report: Report): Encoding {
  const { firstOdd, hasUtf8, western } = surveyBytes(origin);
  if (firstOdd === undefined) return 'utf-8';
  const line = lineOfByte(origin, firstOdd);
  const asWindows: Choice = ['Read it as Windows-1252', { encoding: 'windows-1252' }];
  const asMac: Choice = ['Read it as Mac Roman', { encoding: 'macintosh' }];
  if (hasUtf8) {
    report({
      rule: 'file.encoding',
      line,
      message:
        'Part of this file is UTF-8, but this line is not. Save the file as UTF-8, or say how to read it.',
      choices: [['Read it as UTF-8, and the odd bytes as Windows-1252', { encoding: 'utf-8' }], asWindows],
    });
    return 'utf-8';
  }
  report(
    western
      ? {
          rule: 'file.assumed',
          line,
          message:
            'The file is not UTF-8, and was read as Windows-1252. Check the accents and symbols on this line.',
          choices: [asMac],
        }
      : {
          rule: 'file.encoding',
          line,
          message:
            'The text encoding is not UTF-8 and does not look like Windows-1252. Save the file as UTF-8, or say how to read it.',
          choices: [asMac, asWindows],
        },
  );
  return 'windows-1252';
}

function refuseUnlessText(start: Buffer, wide: boolean): void {
  if (/^(?:fffe0000|0000feff)/.test(start.toString('hex', 0, 4))) {
    throw new UnreadableTable({
      rule: 'file.encoding',
      message: 'The text encoding is UTF-32, which cannot be read. Save the file as UTF-8.',
    });
  }
  const controls = start.subarray(0, 4096).filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length;
  if (!wide && controls > Math.max(4, Math.min(start.length, 4096) / 50)) {
    throw new UnreadableTable({
      rule: 'file.not-a-table',
      message: 'This is not a text file. Save the table as CSV or as an .xlsx workbook, and upload that.',
    });
  }
}

/** The text of a small file, such as a control file, with its encoding judged as a table's is. */
export function readText(bytes: Buffer, chosen: Encoding | undefined, report: Report): string {
  const encoding = chosen ?? wideEncoding(bytes) ?? detectNarrowEncoding(bytes, report);
  return Buffer.concat([...utf8Chunks(bytes, encoding)]).toString();
}

export function openTextFile(origin: Origin, chosen: Encoding | undefined, report: Report): TextFile {
  const [start = Buffer.alloc(0)] = fileChunks(origin);
  const bytes = typeof origin === 'string' ? statSync(origin).size : origin.length;
  const wide = wideEncoding(start);
  refuseUnlessText(start, (chosen ?? wide)?.startsWith('utf-16') ?? false);
  const encoding = chosen ?? wide ?? detectNarrowEncoding(origin, report);
  if (wide && !chosen) report({ rule: 'file.assumed', message: 'The file was read as UTF-16.' });
  if (encoding.startsWith('utf-16') && bytes % 2 === 1) {
    report({
      rule: 'file.cut-short',
      message: 'The file ends in the middle of a character, so it seems to be cut short. Upload it again.',
    });
  }
  return { encoding, bytes, chunks: () => utf8Chunks(origin, encoding) };
}
