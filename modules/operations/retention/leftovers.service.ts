import { rm } from 'node:fs/promises';
import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { WorkflowStore } from '../../database/index.js';
import { Settings } from '../../settings/index.js';
import type { Submission } from '../../submissions/index.js';
import { UploadStore } from '../../uploads/index.js';
import { Leftover } from './leftover.entity.js';

/** The rows that name a submission's files, and the name of each file as a leftover. */
const FILE_ROWS = [
  { table: 'gr_upload', kind: 'uploads', nameOf: (row: FileRow) => row.sha256 },
  { table: 'gr_upload_token', kind: 'tarballs', nameOf: (row: FileRow) => `${row.userId}/${row.token}` },
  { table: 'gr_mapping', kind: 'staging', nameOf: (row: FileRow) => `${row.submissionId}/mapping/${row.id}` },
] as const;

type FileRow = Record<'id' | 'submissionId' | 'sha256' | 'userId' | 'token', string>;

/** Removes files only after the commit that let go of them, and finishes that after a crash. */
@Injectable()
export class Leftovers {
  constructor(
    private readonly settings: Settings,
    private readonly store: WorkflowStore,
    private readonly uploads: UploadStore,
  ) {}

  async letGo(transaction: EntityManager, { id, stagingFile }: Submission): Promise<void> {
    for (const { table, kind, nameOf } of FILE_ROWS) {
      const rows = await transaction.query<FileRow[]>(`SELECT * FROM ${table} WHERE submissionId = ?`, [id]);
      for (const row of rows) await transaction.insert(Leftover, { kind, name: nameOf(row) });
      await transaction.query(`DELETE FROM ${table} WHERE submissionId = ?`, [id]);
    }
    for (const suffix of stagingFile === null ? [] : ['', '-wal', '-shm', '-journal'])
      await transaction.insert(Leftover, { kind: 'staging', name: `${id}/${stagingFile}${suffix}` });
  }

  async remove(): Promise<void> {
    for (const leftover of await this.store.reader.find(Leftover)) {
      const { id, kind, name } = leftover;
      const path = kind === 'uploads' ? this.uploads.pathOf(name) : this.settings.dataPath(kind, name);
      await this.store.transaction(async (transaction) => {
        if (!(await this.isUsed(transaction, leftover))) await rm(path, { recursive: true, force: true });
        await transaction.delete(Leftover, { id });
      });
    }
  }

  /** The answer holds until the transaction ends. A staging file's or a mapping's name is never used again. */
  private async isUsed(transaction: EntityManager, { kind, name }: Leftover): Promise<boolean> {
    if (kind === 'staging') return false;
    // An upload of the same content counts on the file being there, and holds its uploader's row meanwhile.
    if (this.store.dialect === 'mariadb') await transaction.query('SELECT * FROM gr_user LOCK IN SHARE MODE');
    const users =
      kind === 'uploads' ? 'gr_upload WHERE sha256 = ?' : 'gr_upload_token WHERE userId = ? AND token = ?';
    return (await transaction.query<unknown[]>(`SELECT 1 FROM ${users} LIMIT 1`, name.split('/'))).length > 0;
  }
}
