import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { WorkflowStore } from '../database/index.js';
import { Settings } from '../settings/index.js';
import { type Chore, namesIn, Sweeper } from '../uploads/index.js';
import { StagingStore } from './staging.store.js';
import { Submission } from './submission.entity.js';

const STAGING_FILE = /^(\d+)-\d+\.sqlite/;

/** Removes the staging files that a job installed, or had replaced, just before it died. */
@Injectable()
export class StagingSweep implements Chore, OnModuleInit {
  constructor(
    private readonly settings: Settings,
    private readonly store: WorkflowStore,
    private readonly staged: StagingStore,
    private readonly sweeper: Sweeper,
  ) {}

  onModuleInit(): void {
    this.sweeper.add(this);
  }

  async sweep(): Promise<void> {
    for (const name of await namesIn(this.settings.dataPath('staging'))) {
      if (/^\d{1,9}$/.test(name)) await this.sweepFolderOf(Number(name));
    }
  }

  private async sweepFolderOf(id: number): Promise<void> {
    const folder = this.staged.folderOf({ id });
    // The folder is read before the row: by then a listed file's job still holds the row, or has had its say.
    const names = await namesIn(folder);
    const row = await this.store.reader.findOne(Submission, {
      select: { id: true, stagingFile: true, jobId: true },
      where: { id },
    });
    // Where the database and the folder disagree, the server may have been given the wrong database.
    if (!row || (row.stagingFile !== null && !names.includes(row.stagingFile))) return;
    for (const name of names) {
      const [file, jobId] = STAGING_FILE.exec(name) ?? [];
      if (file && file !== row.stagingFile && Number(jobId) !== row.jobId)
        await rm(join(folder, name), { force: true });
    }
  }
}
