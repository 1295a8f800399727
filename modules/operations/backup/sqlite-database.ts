import { existsSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import type Database from 'better-sqlite3';
import { moveDurably } from '../../uploads/index.js';
import type { RawDatabase } from './database.js';
import { copySqlite, openSqlite, pin } from './sqlite-reader.js';

const WORKFLOW = 'workflow.sqlite';

export class SqliteDatabase implements RawDatabase {
  readonly kind = 'sqlite';
  readonly files = [WORKFLOW, 'main.sqlite'];
  private readonly connections = new Map<string, Database.Database>();

  constructor(private readonly dataDir: string) {}

  query<Row>(sql: string): Promise<Row[]> {
    return Promise.resolve(this.connection(WORKFLOW).prepare<[], Row>(sql).all());
  }

  isEmpty(): Promise<boolean> {
    return Promise.resolve(!this.files.some((name) => existsSync(join(this.dataDir, name))));
  }

  /**
   * While the workflow store stands still, the main store can get ahead of it only by a promotion or a retraction
   * whose job is still running. That is what a crash leaves, and the job finds its receipt when it runs again.
   */
  async snapshot(meanwhile: () => Promise<void>): Promise<void> {
    const lock = openSqlite(join(this.dataDir, WORKFLOW));
    try {
      lock.exec('BEGIN IMMEDIATE');
      for (const name of this.files) pin(this.connection(name));
      await meanwhile();
    } finally {
      lock.close();
    }
  }

  async save(folder: string): Promise<void> {
    for (const name of this.files) await copySqlite(this.connection(name), join(folder, name));
  }

  async load(folder: string, statements: readonly string[]): Promise<void> {
    for (const name of this.files) {
      const partial = join(this.dataDir, `${name}.partial`);
      await copyFile(join(folder, name), partial);
      await moveDurably(partial, join(this.dataDir, name));
    }
    for (const statement of statements) this.connection(WORKFLOW).exec(statement);
  }

  close(): Promise<void> {
    for (const connection of this.connections.values()) connection.close();
    return Promise.resolve();
  }

  private connection(name: string): Database.Database {
    const connection = this.connections.get(name) ?? openSqlite(join(this.dataDir, name));
    this.connections.set(name, connection);
    return connection;
  }
}
