import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { Mutex } from 'async-mutex';
import type { DataSource, EntityManager, QueryRunner } from 'typeorm';
import { Refusal } from '../refusal/index.js';

export type Dialect = 'sqlite' | 'mariadb';

export interface Sources {
  dialect: Dialect;
  writer: DataSource;
  /** On SQLite a second connection, so that reads never see a transaction in progress. */
  reader: DataSource;
  migrationsTable: string;
  /** MariaDB rolls back a transaction whose process is silent for this long, so that its locks pass on. */
  mostIdleSeconds?: number;
}

export interface TransactionOptions {
  /** How long to keep trying while other writers hold the locks. */
  patienceMs?: number;
}

const CONTENTION = /^(SQLITE_BUSY|ER_LOCK_DEADLOCK|ER_LOCK_WAIT_TIMEOUT|ER_CHECKREAD)/;

function errorCode(error: unknown): string {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : '';
}

export function isContention(error: unknown): boolean {
  return CONTENTION.test(errorCode(error));
}

export function isDuplicateKey(error: unknown): boolean {
  return /^(SQLITE_CONSTRAINT_(UNIQUE|PRIMARYKEY)|ER_DUP_ENTRY)$/.test(errorCode(error));
}

const commitHooks = new WeakMap<EntityManager, (() => unknown)[]>();

/** Runs `hook` once the transaction has committed, and never if it is rolled back. Its failure is only logged. */
export function afterCommit(transaction: EntityManager, hook: () => unknown): void {
  const hooks = commitHooks.get(transaction);
  if (!hooks) throw new Error('afterCommit needs the manager of a running transaction.');
  hooks.push(hook);
}

/**
 * On a full disk SQLite rolls back by itself. TypeORM's own rollback then fails, and it takes every later
 * transaction for a nested one, which need never reach the disk. This gives it something to roll back.
 */
async function endLostTransaction(runner: QueryRunner): Promise<void> {
  if (!runner.isTransactionActive) return;
  await runner.query('SAVEPOINT lost');
  await runner.rollbackTransaction();
}

/** A database that behaves the same on SQLite and MariaDB. Read through `reader`; write in `transaction`. */
export abstract class Store {
  private readonly logger = new Logger(this.constructor.name);
  private readonly sqliteWriter = new Mutex();

  constructor(private readonly sources: Sources) {}

  get dialect(): Dialect {
    return this.sources.dialect;
  }

  /** The `lock` option of a find inside a transaction. On SQLite that already holds the only write lock. */
  get rowLock(): { mode: 'pessimistic_write' } | undefined {
    return this.dialect === 'mariadb' ? { mode: 'pessimistic_write' } : undefined;
  }

  get reader(): EntityManager {
    return this.sources.reader.manager;
  }

  /** `work` runs again after a deadlock, so it must have no effect outside the transaction. Do not nest. */
  async transaction<Result>(
    work: (transaction: EntityManager) => Promise<Result>,
    { patienceMs = 20_000 }: TransactionOptions = {},
  ): Promise<Result> {
    const deadline = Date.now() + patienceMs;
    for (let attempt = 1; ; attempt++) {
      const hooks: (() => unknown)[] = [];
      try {
        const result = await this.attempt(work, hooks);
        await this.runHooks(hooks);
        return result;
      } catch (error) {
        if (!isContention(error)) throw error;
        if (Date.now() > deadline) {
          throw new Refusal('unavailable', 'The database is busy with other work. Try again in a minute.');
        }
        await sleep(Math.random() * Math.min(250, 2 ** attempt));
      }
    }
  }

  async onApplicationShutdown(): Promise<void> {
    for (const source of new Set([this.sources.reader, this.sources.writer])) {
      if (source.isInitialized) await source.destroy();
    }
  }

  private attempt<Result>(
    work: (transaction: EntityManager) => Promise<Result>,
    hooks: (() => unknown)[],
  ): Promise<Result> {
    const { writer, migrationsTable, mostIdleSeconds = 0 } = this.sources;
    if (this.dialect === 'mariadb') {
      // At this level a statement sees what others have committed, with innodb_snapshot_isolation on or off.
      return writer.transaction('READ COMMITTED', async (transaction) => {
        await transaction.query('SET SESSION idle_transaction_timeout = ?', [mostIdleSeconds]);
        commitHooks.set(transaction, hooks);
        return work(transaction);
      });
    }
    // TypeORM has one SQLite connection, on which concurrent transactions would interleave.
    return this.sqliteWriter.runExclusive(async () => {
      await endLostTransaction(writer.createQueryRunner());
      return writer.transaction(async (transaction) => {
        // An empty write takes the file's lock now, as BEGIN IMMEDIATE would.
        await transaction.query(`DELETE FROM ${migrationsTable} WHERE 0`);
        commitHooks.set(transaction, hooks);
        return work(transaction);
      });
    });
  }

  private async runHooks(hooks: (() => unknown)[]): Promise<void> {
    for (const hook of hooks) {
      try {
        await hook();
      } catch (error) {
        this.logger.error(error);
      }
    }
  }
}

/** Users, submissions, decisions, jobs and the audit log. Its tables start with `gr_`. */
export class WorkflowStore extends Store {}

/** The catalog and the promoted data. */
export class MainStore extends Store {}
