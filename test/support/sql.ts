import { join } from 'node:path';
import Database from 'better-sqlite3';
import type { Greenroom } from './greenroom.js';

/** Runs one statement in a store of a running Greenroom, on either database, and gives its rows. */
export async function storeSql(
  app: Greenroom,
  store: 'main' | 'workflow',
  sql: string,
  ...values: unknown[]
): Promise<any[]> {
  if (app.mariadb) return app.mariadb.query(sql, values);
  const database = new Database(join(app.dataDir, `${store}.sqlite`), { fileMustExist: true });
  try {
    const statement = database.prepare(sql);
    return statement.reader ? statement.all(values) : [statement.run(values)];
  } finally {
    database.close();
  }
}

export function workflowSql(app: Greenroom, sql: string, ...values: unknown[]) {
  return storeSql(app, 'workflow', sql, ...values);
}
