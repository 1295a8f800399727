import { rmSync } from 'node:fs';
import { access, constants, mkdir, mkdtemp, readdir, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join, relative } from 'node:path';
import { stageFiles } from '../../modules/fixes/index.js';
import type { InputFile, Kind } from '../../modules/formats/index.js';
import { Refusal } from '../../modules/refusal/index.js';
import { Settings } from '../../modules/settings/index.js';
import { groupByName, Staging } from '../../modules/staging/index.js';

async function filesAt(path: string): Promise<InputFile[]> {
  try {
    await access(path, constants.R_OK);
    if (!(await stat(path)).isDirectory()) return [{ name: basename(path), path }];
    const entries = await readdir(path, { recursive: true, withFileTypes: true });
    const paths = entries
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name));
    return paths.sort().map((each) => ({ name: relative(path, each), path: each }));
  } catch (error) {
    const cause =
      (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'there is no such file' : 'it may not be read';
    throw new Refusal('absent', `Cannot read ${path}: ${cause}.`);
  }
}

/** A folder stands for the files in it. */
export async function inputFiles(paths: readonly string[]): Promise<InputFile[]> {
  const files = (await Promise.all([...new Set(paths)].map(filesAt))).flat();
  const repeated = [...groupByName(files).values()].find((namesakes) => namesakes.length > 1);
  if (!repeated) return files;
  const both = repeated.map(({ path }) => path).join(' and ');
  throw new Refusal(
    'malformed',
    `${both} have the same name. Give the folder that holds them, or a ZIP of it.`,
  );
}

/** Stages files in a temporary folder, with no server and no catalog. */
export async function withLocalStaging(
  paths: readonly string[],
  kind: Kind,
  use: (staging: Staging, scratchDir: string) => void | Promise<void>,
): Promise<void> {
  const [files, limits] = [await inputFiles(paths), new Settings().readingLimits];
  const folder = await mkdtemp(join(tmpdir(), 'greenroom-'));
  // A closed pipe ends the process without unwinding.
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const [path, scratchDir] = [join(folder, 'staging.sqlite'), join(folder, 'unpacked')];
  await mkdir(scratchDir);
  await stageFiles({ path, files, target: { kind }, limits, scratchDir });
  const staging = new Staging(path, 'read');
  try {
    await use(staging, scratchDir);
  } finally {
    staging.close();
  }
}
