import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { WorkflowStore } from '../database/index.js';
import type { JobAttempt } from '../jobs/index.js';
import { Settings } from '../settings/index.js';
import { Staging } from '../staging/index.js';
import { moveDurably, Scratch } from '../uploads/index.js';
import { Submission } from './submission.entity.js';
import { conflict, UNREAD } from './transitions.js';

/** Names sort as their jobs and attempts do. */
function fileNameFor({ id, attempt }: JobAttempt): string {
  return `${String(id).padStart(10, '0')}-${String(attempt).padStart(3, '0')}.sqlite`;
}

/** The staging files on disk: a folder for each submission. */
@Injectable()
export class StagingStore {
  constructor(
    private readonly settings: Settings,
    private readonly workflow: WorkflowStore,
    private readonly scratch: Scratch,
  ) {}

  /** `use` sees one revision throughout, whatever is written meanwhile. */
  async read<Result>(
    submission: Submission,
    use: (staging: Staging) => Result | Promise<Result>,
  ): Promise<Result> {
    const staging = await this.open(submission);
    try {
      return await use(staging);
    } finally {
      staging.close();
    }
  }

  /** For short work, by a caller that holds the lock on the submission's row. */
  write<Result>(submission: Submission, use: (staging: Staging) => Result): Result {
    const staging = new Staging(this.pathOf(submission), 'write');
    try {
      return staging.transaction(() => use(staging));
    } finally {
      staging.close();
    }
  }

  /** A private copy to write to, which is thrown away afterwards. */
  withCopy<Result>(
    submission: Submission,
    use: (staging: Staging, scratchDir: string) => Promise<Result>,
  ): Promise<Result> {
    return this.withScratch(`copy-${randomUUID()}`, async (scratchDir) => {
      const staging = await this.copy(submission, join(scratchDir, 'copy.sqlite'));
      try {
        return await use(staging, scratchDir);
      } finally {
        staging.close();
      }
    });
  }

  async copy(submission: Submission, path: string): Promise<Staging> {
    await this.read(submission, ({ connection }) => connection.db.backup(path, { progress: () => 10_000 }));
    return new Staging(path, 'build');
  }

  /** An empty folder on the same disk as the staging files. */
  withScratch<Result>(name: string, use: (folder: string) => Promise<Result>): Promise<Result> {
    return this.scratch.withFolder(name, use);
  }

  removeScratch(name: string): Promise<void> {
    return this.scratch.remove(name);
  }

  /** Moves a finished file beside the current one. It takes effect when the submission's row names it. */
  async install(submission: Submission, built: string, job: JobAttempt): Promise<string> {
    const name = fileNameFor(job);
    await moveDurably(built, join(this.folderOf(submission), name));
    return name;
  }

  /** Removes the files that came before the current one. A reader that has one open can finish. */
  async prune(submission: Submission): Promise<void> {
    const folder = this.folderOf(submission);
    for (const name of await readdir(folder)) {
      if (name < (submission.stagingFile ?? '')) await rm(join(folder, name), { force: true });
    }
  }

  wasBuiltBy({ stagingFile }: Submission, jobId: number): boolean {
    return Number.parseInt(stagingFile ?? '') === jobId;
  }

  folderOf({ id }: Pick<Submission, 'id'>): string {
    return this.settings.dataPath('staging', String(id));
  }

  private async open(submission: Submission): Promise<Staging> {
    const path = this.pathOf(submission);
    try {
      return new Staging(path, 'read');
    } catch (error) {
      if (existsSync(path)) throw error;
      // A job has just replaced the file that the caller's row names.
      const current = await this.workflow.reader.findOneByOrFail(Submission, { id: submission.id });
      return new Staging(this.pathOf(current), 'read');
    }
  }

  private pathOf(submission: Submission): string {
    if (submission.stagingFile !== null) return join(this.folderOf(submission), submission.stagingFile);
    throw conflict(
      submission,
      submission.jobId === null ? UNREAD : 'The files are still being read. Wait for the job to end.',
    );
  }
}
