import { lstat, mkdir, readdir, rm, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { WorkflowStore } from '../database/index.js';
import { hasEnded, Job } from '../jobs/index.js';
import { Settings } from '../settings/index.js';

const TOUCH_MS = 60_000;
const STALE_MS = 6 * 3_600_000;

/** The names in a folder, which need not exist. */
export async function namesIn(folder: string): Promise<string[]> {
  try {
    return await readdir(folder);
  } catch (error) {
    if (/^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? '')) return [];
    throw error;
  }
}

/** Temporary folders, on the same disk as the files that are kept. */
@Injectable()
export class Scratch {
  constructor(
    private readonly settings: Settings,
    private readonly store: WorkflowStore,
  ) {}

  /** The folder is touched while `use` runs, which tells every server's sweep to leave it. */
  async withFolder<Result>(name: string, use: (folder: string) => Promise<Result>): Promise<Result> {
    const folder = this.settings.dataPath('tmp', name);
    await mkdir(folder, { recursive: true });
    const touch = (): void => void utimes(folder, new Date(), new Date()).catch(() => undefined);
    const timer = setInterval(touch, TOUCH_MS);
    try {
      return await use(folder);
    } finally {
      clearInterval(timer);
      await this.remove(name);
    }
  }

  remove(name: string): Promise<void> {
    return rm(this.settings.dataPath('tmp', name), { recursive: true, force: true, maxRetries: 2 });
  }

  /** Removes what crashed processes left. */
  async sweep(): Promise<void> {
    const root = this.settings.dataPath('tmp');
    for (const name of await namesIn(root)) {
      // A job may compute for long without a chance to touch its folder, so its row decides.
      const id = /^job-(\d{1,9})$/.exec(name)?.[1];
      const job =
        id &&
        (await this.store.reader.findOne(Job, {
          select: { id: true, state: true },
          where: { id: Number(id) },
        }));
      if (job && !hasEnded(job)) continue;
      const found = await lstat(join(root, name)).catch(() => undefined);
      if (found && found.mtimeMs < Date.now() - STALE_MS) await this.remove(name);
    }
  }
}
