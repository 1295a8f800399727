import { readdir } from 'node:fs/promises';
import type { DataSource, MigrationInterface, QueryRunner } from 'typeorm';
import { Refusal } from '../refusal/index.js';

type MigrationClass = new () => MigrationInterface;

/** Each `<timestamp>-<name>` file in the store's folder has a migration as its default export. */
export async function loadMigrations(store: string): Promise<MigrationClass[]> {
  const folder = new URL(`../../migrations/${store}/`, import.meta.url);
  const names = (await readdir(folder)).filter((name) => /^\d{13}-[\w-]+\.[jt]s$/.test(name)).sort();
  const migrations: MigrationClass[] = [];
  for (const name of names) {
    const loaded = (await import(new URL(name, folder).href)) as { default: MigrationClass };
    migrations.push(loaded.default);
  }
  return migrations;
}

/** A classic GeneNetwork database has the same table names with flat keys. */
async function refuseClassicDatabase(runner: QueryRunner): Promise<void> {
  const found = (await runner.query(
    `SELECT TABLE_NAME AS name FROM information_schema.COLUMNS
     WHERE TABLE_SCHEMA = DATABASE()
       AND TABLE_NAME IN ('InbredSet', 'Strain', 'Phenotype', 'PublishXRef', 'PublishData', 'ProbeSet', 'GenoData')
     GROUP BY TABLE_NAME HAVING sum(COLUMN_NAME = 'SpeciesId' AND COLUMN_KEY = 'PRI') = 0`,
  )) as { name: string }[];
  if (found[0]) {
    throw new Refusal(
      'conflict',
      `DATABASE_URL names a classic GeneNetwork database: its table ${found[0].name} has no hierarchical key. ` +
        'Nothing was changed. Give Greenroom an empty database of its own.',
    );
  }
}

/** An older program would misread the rows, or write ones that the newer takes for whole. */
async function refuseNewerDatabase(source: DataSource): Promise<void> {
  const known = source.migrations.map((migration) => migration.constructor.name);
  const applied = await source.query<{ name: string }[]>(
    `SELECT name FROM ${source.options.migrationsTableName}`,
  );
  const unknown = applied.find(({ name }) => !known.includes(name));
  if (!unknown) return;
  throw new Refusal(
    'conflict',
    `A newer version of Greenroom has migrated this database (${unknown.name}). ` +
      'Install that version, or restore a backup that this one made.',
  );
}

/** Processes that start together take turns. */
export async function migrateMariaDb(source: DataSource): Promise<void> {
  const runner = source.createQueryRunner();
  const lock = "concat('greenroom-migrate-', md5(DATABASE()))";
  try {
    await refuseClassicDatabase(runner);
    await runner.query(`SELECT GET_LOCK(${lock}, 86400)`);
    await source.runMigrations({ transaction: 'each' });
    await runner.query(`SELECT RELEASE_LOCK(${lock})`);
    await refuseNewerDatabase(source);
  } finally {
    await runner.release();
  }
}

export async function migrateSqlite(source: DataSource): Promise<void> {
  // A running promotion holds the write lock, which an up-to-date schema must not wait for.
  const known = await source.query<unknown[]>('SELECT 1 FROM sqlite_master WHERE name = ?', [
    source.options.migrationsTableName,
  ]);
  if (known.length > 0) {
    await refuseNewerDatabase(source);
    if (!(await source.showMigrations())) return;
  }
  await source.query('BEGIN IMMEDIATE');
  try {
    await source.runMigrations({ transaction: 'none' });
    await source.query('COMMIT');
  } catch (error) {
    await source.query('ROLLBACK');
    throw error;
  }
}
