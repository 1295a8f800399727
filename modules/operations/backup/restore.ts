import { rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { Refusal } from '../../refusal/index.js';
import { prepareDataFolder, RESTORE_MARKER, type Settings } from '../../settings/index.js';
import { flush } from '../../uploads/index.js';
import type { Announce } from './back-up.js';
import type { RawDatabase } from './database.js';
import { contentsOf, copyAcross } from './folders.js';
import { type Manifest, readManifest, requireIntact } from './manifest.js';
import { openDatabase } from './open-database.js';

const AFTER_LOADING = [
  // Nobody holds these jobs any more, and being backed up is no interruption to count against them.
  `UPDATE gr_job SET state = 'queued', progress = 0, leaseUntil = NULL, activity = 'Waiting to start again after a restore'
   WHERE state = 'running' AND ending IS NULL`,
  "UPDATE gr_job SET leaseUntil = 0 WHERE state = 'running'",
  // The backup has none of the bytes of unfinished uploads.
  'DELETE FROM gr_resumable',
];

async function requireFitTarget(database: RawDatabase, dataDir: string, manifest: Manifest): Promise<void> {
  const refuse = (fault: string, remedy: string): never => {
    throw new Refusal('conflict', `${fault}, so nothing was restored. ${remedy}.`);
  };
  if (database.kind !== manifest.database) {
    if (database.kind === 'sqlite')
      refuse('This is a backup of MariaDB', 'Set DATABASE_URL to an empty database');
    refuse('This is a backup of SQLite', 'Unset DATABASE_URL');
  }
  if ((await contentsOf(dataDir)).length > 0)
    refuse(
      `The data folder ${dataDir} is not empty`,
      'Move it aside, or set GREENROOM_DATA_DIR to a new folder',
    );
  if (!(await database.isEmpty())) refuse('The database is not empty', 'Set DATABASE_URL to a new one');
}

/** Fills an empty data folder and database. It writes nothing until all of the backup has been checked. */
export async function restore(settings: Settings, source: string, announce: Announce): Promise<Manifest> {
  const [dataDir, folder] = [settings.dataPath(), resolve(source)];
  const manifest = await readManifest(folder);
  const database = await openDatabase(settings);
  const marker = join(dataDir, RESTORE_MARKER);
  try {
    await requireFitTarget(database, dataDir, manifest);
    await announce('Checking the backup');
    await requireIntact(folder, manifest);
    await prepareDataFolder(dataDir);
    await writeFile(marker, '', { flag: 'wx', flush: true });
    try {
      await announce('Copying uploads and staging files');
      for (const { path } of manifest.files.filter((file) => !database.files.includes(file.path))) {
        await copyAcross(folder, dataDir, path);
        for (const written of [path, dirname(path)]) await flush(join(dataDir, written));
      }
      await announce('Loading the databases');
      await database.load(folder, AFTER_LOADING);
    } catch (error) {
      const remedy =
        'The restore did not finish. Empty the data folder and the database before you try again.';
      throw new Refusal('unavailable', `${(error as Error).message}\n${remedy}`);
    }
  } finally {
    await database.close();
  }
  await rm(marker);
  return manifest;
}
