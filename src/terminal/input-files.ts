import { access, constants, readdir, stat } from 'node:fs/promises';
import { basename, join, relative } from 'node:path';
import type { InputFile } from '../../modules/formats/index.js';
import { Refusal } from '../../modules/refusal/index.js';
import { groupByName } from '../../modules/staging/index.js';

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
