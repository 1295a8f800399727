import { chmod, mkdir, rm } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { Refusal } from '../../refusal/index.js';
import type { Settings } from '../../settings/index.js';
import { flush } from '../../uploads/index.js';
import type { RawDatabase } from './database.js';
import { contentsOf, copyAcross, filesUnder, isAbsent } from './folders.js';
import { type Entry, entryOf, type Manifest, writeManifest } from './manifest.js';
import { openDatabase } from './open-database.js';

/** Mapping results and the digests of rounds lie in folders beside a submission's staging files. */
const BESIDE_STAGING_FILES = /^staging\/\d+\/[^/]+\//;

export interface Backup {
  manifest: Manifest;
  /** What was already missing or damaged in the data folder. */
  faults: string[];
}

/** Says what the backup is about to do. */
export type Announce = (step: string) => void | Promise<void>;

async function prepareFolder(folder: string, dataDir: string): Promise<void> {
  if (`${folder}${sep}`.startsWith(`${dataDir}${sep}`))
    throw new Refusal('malformed', `${folder} is inside the data folder. Put the backup somewhere else.`);
  if ((await contentsOf(folder)).length > 0)
    throw new Refusal('conflict', `${folder} is not empty. Name a new folder for each backup.`);
  try {
    await mkdir(folder, { recursive: true });
    // It will hold unpublished data and the hashes of passwords.
    await chmod(folder, 0o700);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new Refusal(
      'unavailable',
      `Cannot make ${folder} a private folder (${code}). Name one that you may make.`,
    );
  }
}

async function uploadsIn(database: RawDatabase): Promise<string[]> {
  const rows = await database.query<{ sha256: string }>('SELECT DISTINCT sha256 FROM gr_upload');
  return rows.map(({ sha256 }) => `uploads/${sha256.slice(0, 2)}/${sha256}`);
}

async function write(
  database: RawDatabase,
  dataDir: string,
  folder: string,
  announce: Announce,
): Promise<Backup> {
  const copied = new Set<string>();
  /** These files never change, so it matters only that they are copied before anything removes them. */
  const copyOnce = async (path: string): Promise<void> => {
    try {
      if (!copied.has(path)) await copyAcross(dataDir, folder, path);
      copied.add(path);
    } catch (error) {
      if (!isAbsent(error)) throw error;
    }
  };
  const copyFixedFiles = async (): Promise<string[]> => {
    const uploads = await uploadsIn(database);
    for (const path of uploads) await copyOnce(path);
    for await (const path of filesUnder(dataDir, 'tarballs')) await copyOnce(path);
    for await (const path of filesUnder(dataDir, 'staging'))
      if (BESIDE_STAGING_FILES.test(path)) await copyOnce(path);
    return uploads;
  };

  const staging = new (await import('./staging-copies.js')).StagingCopies(dataDir, folder);
  const query = database.query.bind(database);
  let takenAt: string;
  try {
    await announce('Copying uploads and staging files');
    await copyFixedFiles();
    await staging.copyAhead(query);
    await announce('Taking the snapshot');
    await database.snapshot(() => staging.pinChanged(query));
    takenAt = new Date().toISOString();
    await announce('Copying what changed meanwhile');
    await staging.finish();
  } finally {
    staging.close();
  }
  const uploads = await copyFixedFiles();
  await announce('Copying the databases');
  await database.save(folder);
  await database.close();

  await announce('Writing checksums');
  const paths = [...database.files, ...staging.copied.keys(), ...copied];
  const files: Entry[] = [];
  for (const path of paths) files.push(await entryOf(folder, path));
  for (const path of new Set([...paths, ...paths.map((each) => dirname(each))]))
    await flush(join(folder, path));
  const manifest = { takenAt, database: database.kind, files };
  await writeManifest(folder, manifest);
  await flush(folder);

  const lost = [...staging.lost, ...uploads.filter((path) => !copied.has(path))];
  const altered = files.filter(
    ({ path, sha256 }) => path.startsWith('uploads/') && basename(path) !== sha256,
  );
  const faults = [
    ...lost.map(
      (path) => `${path} is missing from the data folder or cannot be read, so the backup lacks it.`,
    ),
    ...altered.map(({ path }) => `${path} has changed since it was uploaded, and was copied as it is.`),
  ];
  return { manifest, faults };
}

/** Writes the installation as it is at one instant, while it goes on serving. */
export async function backUp(settings: Settings, destination: string, announce: Announce): Promise<Backup> {
  const [dataDir, folder] = [settings.dataPath(), resolve(destination)];
  const database = await openDatabase(settings);
  try {
    if (await database.isEmpty()) {
      throw new Refusal(
        'absent',
        'There is no installation to back up. Set GREENROOM_DATA_DIR and DATABASE_URL as they are for the server.',
      );
    }
    await prepareFolder(folder, dataDir);
    return await write(database, dataDir, folder, announce).catch(async (error: unknown) => {
      for (const name of ['uploads', 'tarballs', 'staging', ...database.files])
        await rm(join(folder, name), { recursive: true, force: true });
      if (!(error instanceof Error && 'code' in error)) throw error;
      throw new Refusal(
        'unavailable',
        `No backup was made (${error.message}). Put that right, and run it again.`,
      );
    });
  } finally {
    await database.close();
  }
}
