import { mkdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from 'better-sqlite3';
import { DataSource, type DataSourceOptions } from 'typeorm';
import { Refusal } from '../refusal/index.js';
import type { Settings } from '../settings/index.js';
import { loadMigrations, migrateMariaDb, migrateSqlite } from './migrate.js';
import { isContention, type Sources } from './store.js';

export type StoreName = 'workflow' | 'main';
export type Entities = NonNullable<DataSourceOptions['entities']>;

async function openMariaDb(url: string, name: StoreName, entities: Entities): Promise<Sources> {
  const migrationsTable = `gr_${name}_migration`;
  const source = new DataSource({
    type: 'mariadb',
    url,
    charset: 'utf8mb4_bin',
    timezone: 'Z',
    bigNumberStrings: false,
    poolSize: 10,
    entities,
    migrations: await loadMigrations(name),
    migrationsTableName: migrationsTable,
  });
  await source.initialize().catch((error: unknown) => {
    const { host, pathname } = new URL(url);
    const cause = error instanceof Error ? error.message : String(error);
    throw new Refusal(
      'unavailable',
      `Cannot open the database ${host}${pathname} (${cause}). Check DATABASE_URL.`,
    );
  });
  await migrateMariaDb(source).catch(async (error: unknown) => {
    await source.destroy();
    throw error;
  });
  return { dialect: 'mariadb', writer: source, reader: source, migrationsTable };
}

/** When two processes switch a new file at once, SQLite fails one without waiting for the other. */
async function enableWal(source: DataSource): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      await source.query('PRAGMA journal_mode = WAL');
      return;
    } catch (error) {
      if (attempt === 10 || !isContention(error)) throw error;
      await sleep(Math.random() * 50);
    }
  }
}

/** SQLite's own `lower` knows only A to Z, unlike MariaDB's. */
function prepareDatabase(connection: Database): void {
  connection.function('lower', { deterministic: true }, (value: unknown) =>
    typeof value === 'string' ? value.toLowerCase() : value,
  );
}

async function openSqlite(database: string, name: StoreName, entities: Entities): Promise<Sources> {
  const migrationsTable = `gr_${name}_migration`;
  const common = { type: 'better-sqlite3', database, entities, prepareDatabase } as const;
  const writer = await new DataSource({
    ...common,
    migrations: await loadMigrations(name),
    migrationsTableName: migrationsTable,
  }).initialize();
  await enableWal(writer);
  await writer.query('PRAGMA synchronous = FULL');
  await migrateSqlite(writer).catch(async (error: unknown) => {
    await writer.destroy();
    throw error;
  });
  // Waiting inside SQLite would stop the event loop, so `Store` does the waiting instead.
  await writer.query('PRAGMA busy_timeout = 0');
  const reader = await new DataSource({ ...common, readonly: true }).initialize();
  return { dialect: 'sqlite', writer, reader, migrationsTable };
}

/** Opens one of the two stores, and brings its schema up to date. */
export async function openSources(settings: Settings, name: StoreName, entities: Entities): Promise<Sources> {
  mkdirSync(settings.dataPath(), { recursive: true, mode: 0o750 });
  const url = settings.env.DATABASE_URL;
  if (!url) return openSqlite(settings.dataPath(`${name}.sqlite`), name, entities);
  return {
    ...(await openMariaDb(url, name, entities)),
    mostIdleSeconds: 2 * settings.env.GREENROOM_LEASE_SECONDS,
  };
}
