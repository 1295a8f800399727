import { open, type FileHandle } from 'node:fs/promises';
import { Parser } from 'tar/parse';
import type { ReadEntry } from 'tar/read-entry';
import { entryHazard, tidyPath, type ArchiveEntry } from './archive-entry.js';
import { streamRange } from './byte-ranges.js';
import { asFault, damaged } from './fault.js';
import { gunzip } from './gzip.js';
import type { Scratch } from './scratch.js';

const PLAIN_TYPES = ['File', 'OldFile', 'ContiguousFile'];

/** One checksum covers a whole tarball, so any damage throws a Fault and none of its files is used. */
export async function unpackTar(path: string, gzipped: boolean, scratch: Scratch): Promise<ArchiveEntry[]> {
  const entries: ArchiveEntry[] = [];
  let output: FileHandle | undefined;
  try {
    for await (const piece of pieces(scratch.metered(gzipped ? gunzip(path) : streamRange(path, {})))) {
      if (piece instanceof Uint8Array) {
        await output?.appendFile(piece);
        continue;
      }
      await output?.close();
      output = undefined;
      scratch.countEntries(1);
      if (piece.type === 'Directory') continue;

      const name = tidyPath(piece.path);
      const fault = entryHazard(name, PLAIN_TYPES.includes(piece.type));
      const entry = fault ? { name, fault } : { name, path: await scratch.newPath(), bytes: piece.size };
      entries.push(entry);
      if (entry.path !== undefined) output = await open(entry.path, 'wx');
    }
  } catch (error) {
    throw asFault(error, damaged('This tar archive is cut short or corrupt.'));
  } finally {
    await output?.close();
  }
  return entries;
}

/** Each header, then that entry's bytes. The parser answers a write at once, so one chunk is held at a time. */
async function* pieces(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<ReadEntry | Uint8Array> {
  const ready: (ReadEntry | Uint8Array)[] = [];
  const seen: { end: boolean; error?: Error } = { end: false };
  const parser = new Parser({ strict: true, brotli: false, zstd: false });
  parser.on('entry', (entry: ReadEntry) => {
    ready.push(entry);
    entry.on('data', (bytes) => ready.push(bytes));
  });
  parser.on('ignoredEntry', (entry: ReadEntry) => ready.push(entry));
  parser.on('eof', () => (seen.end = true));
  parser.on('error', (error: Error) => (seen.error ??= error));

  // What follows the end mark is still drawn, because gzip's checksum comes last.
  for await (const chunk of chunks) {
    if (!seen.end) parser.write(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length));
    if (seen.error) throw seen.error;
    yield* ready.splice(0);
  }
  if (!seen.end) throw damaged('This tar archive is cut short: it has no end mark.');
}
