import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

function absent(error: unknown): undefined {
  if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  return undefined;
}

/** Matrices on disk, named by a hash of what they were made from. Several processes may share the folder. */
export class KinshipCache {
  constructor(
    private readonly folder: string,
    private readonly mostBytes: number,
  ) {}

  async get(key: string): Promise<Buffer | undefined> {
    const [path, now] = [join(this.folder, key), new Date()];
    return utimes(path, now, now)
      .then(() => readFile(path))
      .catch(absent);
  }

  async put(key: string, bytes: Uint8Array): Promise<void> {
    await mkdir(this.folder, { recursive: true });
    const partial = join(this.folder, randomUUID());
    await writeFile(partial, bytes, { flush: true });
    await rename(partial, join(this.folder, key)).catch(absent);
  }

  /** Removes the least recently used until the rest fit. */
  async trim(): Promise<void> {
    const entries = [];
    for (const name of (await readdir(this.folder).catch(absent)) ?? []) {
      const path = join(this.folder, name);
      const file = await stat(path).catch(absent);
      if (file) entries.push({ path, bytes: file.size, usedAt: file.mtimeMs });
    }
    let kept = 0;
    for (const { path, bytes } of entries.sort((a, b) => b.usedAt - a.usedAt)) {
      kept += bytes;
      if (kept > this.mostBytes) await rm(path, { force: true });
    }
  }
}
