import { posix } from 'node:path';
import { Fault } from './fault.js';

/** A member of an archive, unpacked or with the reason why it was not. */
export type ArchiveEntry = { name: string } & ({ path: string; bytes: number } | { fault: Fault });

const LITTER =
  /(^|\/)(__MACOSX|\.git|\.ipynb_checkpoints|\.Rproj\.user)\/|(^|\/)(\._[^/]*|~\$[^/]*|\.~lock\.[^/]*|\.DS_Store|\.Rhistory|Thumbs\.db|desktop\.ini)$/i;

/** What operating systems and editors leave in a folder unasked. */
export function isLitter(name: string): boolean {
  return LITTER.test(name);
}

/** With forward slashes, and no `./` or doubled slash. */
export function tidyPath(name: string): string {
  return posix.normalize(name.replaceAll('\\', '/'));
}

export function leavesItsFolder(path: string): boolean {
  return /^(\/|\.\.(\/|$)|[a-z]:\/)/i.test(path);
}

/** Why an entry must not be unpacked, if there is a reason. */
export function entryHazard(name: string, isPlainFile: boolean): Fault | undefined {
  if (leavesItsFolder(name)) {
    return new Fault(
      'archive.unsafe-entry',
      'This entry’s path leads outside the archive, so it was not unpacked. ' +
        'Make the archive again from inside the folder that holds the files.',
    );
  }
  if (isPlainFile) return undefined;
  return new Fault(
    'archive.unsafe-entry',
    'This entry is a link or another special file, so it was not unpacked. ' +
      'Make the archive again with the file itself in its place.',
  );
}
