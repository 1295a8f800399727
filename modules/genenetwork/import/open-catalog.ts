import { existsSync } from 'node:fs';
import { createConnection } from 'mysql2/promise';
import { MainStore, openSources } from '../../database/index.js';
import { Settings } from '../../settings/index.js';

async function isNewInstallation(settings: Settings): Promise<boolean> {
  const uri = settings.env.DATABASE_URL;
  if (uri === undefined) return !existsSync(settings.dataPath('main.sqlite'));
  // If it cannot be reached, opening it as a store says why.
  const connection = await createConnection({ uri }).catch(() => undefined);
  if (!connection) return false;
  try {
    const [tables] = await connection.query("SHOW TABLES LIKE 'Species'");
    return Array.isArray(tables) && tables.length === 0;
  } finally {
    await connection.end();
  }
}

/** Opening a store makes its schema, which a dry run must not do. So for a new installation it reads a new catalog in `scratchDir`. */
export async function openCatalog(settings: Settings, scratchDir?: string): Promise<MainStore> {
  let chosen = settings;
  if (scratchDir !== undefined) {
    const { DATABASE_URL } = settings.env;
    if (await isNewInstallation(settings)) chosen = new Settings({ GREENROOM_DATA_DIR: scratchDir });
    else if (DATABASE_URL !== undefined)
      chosen = new Settings({ GREENROOM_DATA_DIR: scratchDir, DATABASE_URL });
  }
  return new MainStore(await openSources(chosen, 'main', []));
}
