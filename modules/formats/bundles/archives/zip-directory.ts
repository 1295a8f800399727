import { isUtf8 } from 'node:buffer';
import { stat } from 'node:fs/promises';
import { crc32, createInflateRaw } from 'node:zlib';
import type { File as ZipRecord } from 'unzipper';
import { tidyPath } from './archive-entry.js';
import { readRange, streamRange } from './byte-ranges.js';
import { Fault, asFault, damaged } from './fault.js';
import type { Scratch } from './scratch.js';

const END_RECORD = { signature: Buffer.from('504b0506', 'hex'), bytes: 22, longestComment: 65_535 };
const ZIP64_LOCATOR_BYTES = 20;
const LOCAL_HEADER = { signature: 0x04034b50, bytes: 30 };
const DIRECTORY_SIGNATURE = 0x02014b50;
const MOST_DIRECTORY_BYTES_PER_ENTRY = 4096;
const METHOD = { stored: 0, deflate: 8, deflate64: 9 };
const UNIX_TYPE = { mask: 0o170000, file: 0o100000, folder: 0o040000, pipe: 0o010000 };

export interface ZipMember {
  name: string;
  bytes: number;
  isPlainFile: boolean;
  /** Throws a Fault, at the latest after the last chunk, if the content is not what the directory records. */
  read(): AsyncGenerator<Uint8Array>;
}

const brokenDirectory = (): Fault =>
  damaged('This ZIP file is cut short or corrupt: its list of contents cannot be read.');

/** The files of a ZIP, from its central directory. Throws a Fault. */
export async function listZip(path: string, scratch: Scratch): Promise<ZipMember[]> {
  try {
    const { size } = await stat(path);
    const end = await readEndRecord(path, size);
    scratch.countEntries(end.entries);
    if (size - end.directoryStart > end.tailSize + (end.entries + 64) * MOST_DIRECTORY_BYTES_PER_ENTRY) {
      throw brokenDirectory();
    }
    const { Open } = await import('unzipper');
    // The published types leave out the options.
    const openFile: (path: string, options: { tailSize: number }) => ReturnType<typeof Open.file> =
      Open.file.bind(Open);
    const { files } = await openFile(path, { tailSize: end.tailSize });
    checkDirectory(files, end.directoryBytes);

    const needsMore = files.some(
      (file) => file.compressionMethod === METHOD.deflate64 || !isUtf8(nameBytes(file)),
    );
    const legacy = needsMore ? await (await import('./legacy-zip.js')).listLegacyZip(path, size) : [];
    return files
      .map((file, at) => ({
        name: tidyPath(isUtf8(nameBytes(file)) ? file.path : (legacy[at]?.name ?? file.path)),
        bytes: file.uncompressedSize,
        // `zip` marks what it read from standard input as a pipe.
        isPlainFile: [0, UNIX_TYPE.file, UNIX_TYPE.pipe].includes(unixType(file)),
        read: () => verified(file, unpack(path, size, file, legacy[at]?.read)),
        isFolder: unixType(file) === UNIX_TYPE.folder && file.uncompressedSize === 0,
      }))
      .filter(({ name, isFolder }) => !isFolder && !name.endsWith('/'));
  } catch (error) {
    throw asFault(error, brokenDirectory());
  }
}

function nameBytes(file: ZipRecord): Buffer {
  return Buffer.from(file.pathBuffer);
}

function unixType(file: ZipRecord): number {
  return (file.externalFileAttributes >>> 16) & UNIX_TYPE.mask;
}

/**
 * unzipper takes the first end record in the tail that it is given, which may be that of a workbook
 * stored inside, and it trusts the record's numbers. So the last one is found and weighed first.
 */
async function readEndRecord(
  path: string,
  size: number,
): Promise<{ tailSize: number; entries: number; directoryStart: number; directoryBytes: number }> {
  const most = ZIP64_LOCATOR_BYTES + END_RECORD.bytes + END_RECORD.longestComment;
  const tail = await readRange(path, Math.max(0, size - most), most);
  const at = tail.lastIndexOf(END_RECORD.signature, -END_RECORD.bytes);
  if (at < 0 || at + END_RECORD.bytes + tail.readUInt16LE(at + 20) > tail.length) throw brokenDirectory();

  const disk = tail.readUInt16LE(at + 4);
  let entries = tail.readUInt16LE(at + 10);
  let directoryBytes = tail.readUInt32LE(at + 12);
  let directoryStart = tail.readUInt32LE(at + 16);
  if (disk === 0xffff || entries === 0xffff || directoryStart === 0xffffffff) {
    const start = Number(tail.readBigUInt64LE(at - ZIP64_LOCATOR_BYTES + 8));
    if (start > size) throw brokenDirectory();
    const record = await readRange(path, start, 56);
    entries = Number(record.readBigUInt64LE(32));
    directoryBytes = Number(record.readBigUInt64LE(40));
    directoryStart = Number(record.readBigUInt64LE(48));
  } else if (disk > 0) {
    throw new Fault('archive.unreadable', 'This is one part of a split ZIP. Pack the files as one ZIP file.');
  }
  const tailSize = tail.length - at;
  if (directoryStart + directoryBytes > size - tailSize) throw brokenDirectory();
  return { tailSize, entries, directoryStart, directoryBytes };
}

function checkDirectory(files: readonly ZipRecord[], directoryBytes: number): void {
  // A damaged count of entries would otherwise hide the last files.
  const bytes = files.reduce(
    (sum, file) => sum + 46 + file.fileNameLength + file.extraFieldLength + file.fileCommentLength,
    0,
  );
  const isSound = (file: ZipRecord): boolean =>
    file.signature === DIRECTORY_SIGNATURE &&
    [file.compressedSize, file.uncompressedSize, file.offsetToLocalFileHeader].every(Number.isSafeInteger);
  if (bytes !== directoryBytes || !files.every(isSound)) throw brokenDirectory();
  if (files.some((file) => file.flags & 1)) {
    throw new Fault(
      'archive.unreadable',
      'This ZIP file is encrypted. Pack the files again without a password.',
    );
  }
}

/** unzipper's own entry streams leave the archive open when one fails or is abandoned. */
async function* unpack(
  path: string,
  size: number,
  file: ZipRecord,
  readLegacy?: () => AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  if (!Object.values(METHOD).includes(file.compressionMethod)) {
    throw new Fault(
      'archive.unreadable',
      `This file is packed by a method (number ${file.compressionMethod}) that cannot be read. ` +
        'Make the ZIP again with ordinary Deflate compression.',
    );
  }
  const name = nameBytes(file);
  const headerStart = Math.min(file.offsetToLocalFileHeader, size);
  const header = await readRange(path, headerStart, LOCAL_HEADER.bytes + name.length);
  const localName = tidyPath(header.toString('latin1', LOCAL_HEADER.bytes));
  // No checksum covers a name, but a ZIP holds each one twice.
  if (header.readUInt32LE(0) !== LOCAL_HEADER.signature || localName !== tidyPath(name.toString('latin1'))) {
    throw damaged('The ZIP file is corrupt: this file is not where its list of contents says.');
  }
  if (file.compressedSize === 0) return;
  if (file.compressionMethod === METHOD.deflate64 && readLegacy) {
    yield* readLegacy();
    return;
  }
  const start = headerStart + LOCAL_HEADER.bytes + header.readUInt16LE(26) + header.readUInt16LE(28);
  const inflater =
    file.compressionMethod === METHOD.stored ? undefined : createInflateRaw({ chunkSize: 1 << 17 });
  yield* streamRange(path, { start, end: start + file.compressedSize - 1 }, inflater);
}

async function* verified(file: ZipRecord, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  let checksum = 0;
  try {
    for await (const chunk of chunks) {
      bytes += chunk.length;
      if (bytes > file.uncompressedSize) break;
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    throw asFault(error, damaged('The ZIP file is corrupt: this file cannot be unpacked.'));
  }
  if (bytes !== file.uncompressedSize || checksum !== file.crc32) {
    throw damaged('The ZIP file is corrupt: this file does not match its recorded size and checksum (CRC).');
  }
}
