import Database from 'better-sqlite3';

const PATIENCE_MS = 60_000;

export function openSqlite(path: string): Database.Database {
  return new Database(path, { fileMustExist: true, timeout: PATIENCE_MS });
}

/** From now on the connection sees the file as it is, even if it is changed or removed. */
export function pin(database: Database.Database): Database.Database {
  try {
    return database.exec('BEGIN; SELECT count(*) FROM sqlite_master');
  } catch (error) {
    database.close();
    throw error;
  }
}

export async function copySqlite(database: Database.Database, path: string): Promise<void> {
  await database.backup(path, { progress: () => 10_000 });
}
