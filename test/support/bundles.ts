import { mkdir, mkdtemp, readFile, readdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DEFAULT_READING_LIMITS, openBundle } from '../../modules/formats/index.js';
import type {
  InputFile,
  Kind,
  ReadingLimits,
  ReadingOptions,
  ReadProblem,
} from '../../modules/formats/index.js';
import type { Files } from './archives.js';

export interface OpenWith {
  kind?: Kind;
  options?: ReadingOptions;
  limits?: Partial<ReadingLimits>;
}

/** Puts made-up uploads on disk for as long as `use` runs, and fails if it writes beside its scratch folder. */
export async function withUploads<T>(
  uploads: Files,
  use: (files: InputFile[], scratchDir: string) => Promise<T>,
) {
  const folder = await mkdtemp(join(tmpdir(), 'greenroom-bundle-'));
  try {
    const files = [];
    for (const [name, content] of Object.entries(uploads)) {
      const path: string = join(folder, String(files.length));
      await writeFile(path, content);
      files.push({ name, path });
    }
    await mkdir(join(folder, 'scratch'));
    const result = await use(files, join(folder, 'scratch'));
    if ((await readdir(folder)).length !== files.length + 1)
      throw new Error('Wrote outside the scratch folder');
    return result;
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** The bundle, with the role and text of each table by name, and the rules of its problems. */
export function opened(uploads: Files, { kind = 'phenotypes', options = {}, limits }: OpenWith = {}) {
  return withUploads(uploads, async (files, scratchDir) => {
    const bundle = await openBundle({
      files,
      kind,
      options,
      limits: { ...DEFAULT_READING_LIMITS, ...limits },
      scratchDir,
    });
    const texts: Record<string, string> = {};
    for (const { name, path } of bundle.tables) texts[name] = await readFile(path, 'utf8');
    const roles = Object.fromEntries(bundle.tables.map(({ name, role }) => [name, role]));
    return { ...bundle, texts, roles, rules: bundle.problems.map(({ rule }) => rule) };
  });
}

/** The reading options after one click on a problem's choice. */
export function choosing(problem: ReadProblem | undefined, choice = 0): ReadingOptions {
  const options: ReadingOptions = {};
  for (const change of problem!.choices![choice]!.changes) {
    if ('controlFile' in change) options.controlFile = change.controlFile;
    else options.files = { ...options.files, [change.file]: { role: change.role } };
  }
  return options;
}
