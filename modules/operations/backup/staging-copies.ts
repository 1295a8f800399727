import { existsSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type Database from 'better-sqlite3';
import type { Query } from './database.js';
import { copySqlite, openSqlite, pin } from './sqlite-reader.js';

interface StagingFile {
  path: string;
  /** Whatever writes to the file also changes this. */
  version: string;
}

async function currentFiles(query: Query): Promise<StagingFile[]> {
  const rows = await query<{ id: number; stagingFile: string; revision: number; updatedAt: number }>(
    'SELECT id, stagingFile, revision, updatedAt FROM gr_submission WHERE stagingFile IS NOT NULL',
  );
  return rows.map(({ id, stagingFile, revision, updatedAt }) => ({
    path: `staging/${id}/${stagingFile}`,
    version: `${revision}/${updatedAt}`,
  }));
}

/**
 * Copies the staging files as they are at the instant of the snapshot, without holding anybody up for long:
 * all of them beforehand, and then again those few that have changed or been replaced by that instant.
 */
export class StagingCopies {
  /** The version of each file that the backup has. */
  readonly copied = new Map<string, string>();
  /** What the snapshot names, and could not be read. */
  readonly lost: string[] = [];
  private readonly pinned = new Map<StagingFile, Database.Database>();
  private wanted = new Set<string>();

  constructor(
    private readonly dataDir: string,
    private readonly folder: string,
  ) {}

  async copyAhead(query: Query): Promise<void> {
    for (const file of await currentFiles(query)) {
      const source = this.open(file);
      if (source) await this.copy(file, source);
    }
  }

  /** While no submission can change. */
  async pinChanged(query: Query): Promise<void> {
    const files = await currentFiles(query);
    this.wanted = new Set(files.map(({ path }) => path));
    for (const file of files.filter(({ path, version }) => this.copied.get(path) !== version)) {
      const source = this.open(file);
      if (source) this.pinned.set(file, source);
      else this.lost.push(file.path);
    }
  }

  async finish(): Promise<void> {
    for (const [file, source] of this.pinned) await this.copy(file, source);
    for (const path of this.copied.keys()) {
      if (this.wanted.has(path) && !this.lost.includes(path)) continue;
      await rm(join(this.folder, path));
      this.copied.delete(path);
    }
  }

  close(): void {
    for (const source of this.pinned.values()) source.close();
  }

  /** One file that is gone or ruined must not leave the operator with no backup of the others. */
  private open({ path }: StagingFile): Database.Database | undefined {
    const source = join(this.dataDir, path);
    try {
      return pin(openSqlite(source));
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      if (!existsSync(source) || /^SQLITE_(NOTADB|CORRUPT)/.test(code)) return undefined;
      throw error;
    }
  }

  private async copy({ path, version }: StagingFile, source: Database.Database): Promise<void> {
    const copy = join(this.folder, path);
    try {
      await mkdir(dirname(copy), { recursive: true });
      await rm(copy, { force: true });
      await copySqlite(source, copy);
      this.copied.set(path, version);
    } finally {
      source.close();
    }
  }
}
