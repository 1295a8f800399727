import type Database from 'better-sqlite3';
import type { PoolConnection } from 'mysql2';
import type { EntityManager } from 'typeorm';
import { onMariaDb } from '../../catalog/index.js';
import { MariaDbValues } from './mariadb-values.js';
import { SqliteValues } from './sqlite-values.js';
import type { BulkValues } from './value-table.js';

/** Values go straight to the driver, because an object for each row would cost more than storing it. */
export async function bulkValuesOf(transaction: EntityManager): Promise<BulkValues> {
  if (!transaction.queryRunner) throw new Error('Bulk values need the manager of a running transaction.');
  const connection: unknown = await transaction.queryRunner.connect();
  return onMariaDb(transaction)
    ? new MariaDbValues((connection as PoolConnection).promise())
    : new SqliteValues(connection as Database.Database);
}
