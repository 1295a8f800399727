import { mkdir, open, rename } from 'node:fs/promises';
import { dirname } from 'node:path';

export async function flush(path: string): Promise<void> {
  const handle = await open(path, 'r');
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Puts a finished file in its place, so that it is whole on disk before any database row names it. */
export async function moveDurably(from: string, to: string): Promise<void> {
  await flush(from);
  await mkdir(dirname(to), { recursive: true });
  await rename(from, to);
  await flush(dirname(to));
}
