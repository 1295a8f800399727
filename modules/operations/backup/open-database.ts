import type { Settings } from '../../settings/index.js';
import type { RawDatabase } from './database.js';

/** The drivers are loaded here, so that a server or a job does not pay for the one that it has no use for. */
export async function openDatabase(settings: Settings): Promise<RawDatabase> {
  const url = settings.env.DATABASE_URL;
  return url === undefined
    ? new (await import('./sqlite-database.js')).SqliteDatabase(settings.dataPath())
    : (await import('./mariadb-database.js')).MariaDbDatabase.open(url);
}

export async function isInstalled(settings: Settings): Promise<boolean> {
  const database = await openDatabase(settings);
  return !(await database.isEmpty().finally(() => database.close()));
}
