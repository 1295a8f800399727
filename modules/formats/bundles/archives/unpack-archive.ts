import { stat } from 'node:fs/promises';
import type { ReadingLimits } from '../../limits.js';
import type { ReadProblem } from '../../problem.js';
import type { InputFile } from '../bundle.js';
import type { ArchiveEntry } from './archive-entry.js';
import { Fault, damaged, problemOf } from './fault.js';
import { gunzip } from './gzip.js';
import { Scratch } from './scratch.js';
import { isBundleName, sniff, type Content } from './sniff.js';
import { unpackZip } from './zip.js';

export interface UnpackedArchive {
  /** Every plain file, in the archive's order. `name` is its relative path there; `path` does not resemble it. */
  files: (InputFile & { bytes: number })[];
  /** All are errors. */
  problems: ReadProblem[];
}

/** Unpacks a ZIP or tarball into `scratchDir`, within the limits. It never throws for bad input. */
export async function unpackArchive(request: {
  file: InputFile;
  limits: ReadingLimits;
  scratchDir: string;
}): Promise<UnpackedArchive> {
  const { file, limits, scratchDir } = request;
  const scratch = new Scratch(scratchDir, limits, (await stat(file.path)).size);
  try {
    const entries = await unpackEntries(file, await sniff(file.name, file.path), scratch);
    return {
      files: entries.filter((entry) => 'path' in entry),
      problems: entries.flatMap((entry) => ('fault' in entry ? [problemOf(entry.name, entry.fault)] : [])),
    };
  } catch (error) {
    if (error instanceof Fault) return { files: [], problems: [problemOf(file.name, error)] };
    throw error;
  }
}

export function isArchive(name: string, { type }: Content): boolean {
  return type === 'zip' || type === 'tar' || type === 'tar.gz' || (isBundleName(name) && type !== 'workbook');
}

/** Throws a Fault if nothing in the archive can be used. */
export async function unpackEntries(
  file: InputFile,
  content: Content,
  scratch: Scratch,
): Promise<ArchiveEntry[]> {
  if (content.type === 'zip') return unpackZip(file.path, scratch);
  if (content.type === 'tar' || content.type === 'tar.gz') {
    const { unpackTar } = await import('./tar.js');
    return unpackTar(file.path, content.type === 'tar.gz', scratch);
  }
  if (content.type === 'gzip') {
    // Unpacking tells damage from a sound file of the wrong kind.
    await scratch.write(gunzip(file.path));
    throw damaged('This file is gzipped, but what it holds is not a tar archive.');
  }
  const what = content.type === 'binary' ? `it is ${content.what}` : 'it is not an archive';
  throw damaged(
    /\.(zip|tar)$/i.test(file.name)
      ? `This is not a ZIP or tar archive, or its start is corrupt: ${what}.`
      : `gzip failed to unpack file: ${what}.`,
  );
}
