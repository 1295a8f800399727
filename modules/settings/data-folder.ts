import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Refusal } from '../refusal/index.js';

/** In the data folder from the start of a restore to its end. */
export const RESTORE_MARKER = 'restore-unfinished';

/** Only a write shows a read-only mount, a stale network share or a full disk. */
export async function probeFolder(folder: string): Promise<'ok' | 'full'> {
  const probe = join(folder, `.probe-${randomUUID()}`);
  try {
    await writeFile(probe, '.');
    return 'ok';
  } catch (error) {
    if (/^(ENOSPC|EDQUOT)$/.test((error as NodeJS.ErrnoException).code ?? '')) return 'full';
    throw error;
  } finally {
    await rm(probe, { force: true });
  }
}

/** Makes the data folder if need be, and refuses one that cannot be used. A full one can still be read. */
export async function prepareDataFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true, mode: 0o750 });
    await probeFolder(folder);
  } catch (error) {
    throw new Refusal(
      'unavailable',
      `Cannot write to the data folder ${folder} (${(error as NodeJS.ErrnoException).code}). ` +
        'Give this user the right to, or set GREENROOM_DATA_DIR to another folder.',
    );
  }
  if (existsSync(join(folder, RESTORE_MARKER))) {
    throw new Refusal(
      'unavailable',
      `A restore into ${folder} has not finished. If it has stopped, empty that folder and the database, and restore again.`,
    );
  }
}
