import { rmSync } from 'node:fs';
import { mkdir, mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stageFiles } from '../../modules/fixes/index.js';
import type { Kind } from '../../modules/formats/index.js';
import { Settings } from '../../modules/settings/index.js';
import { Staging } from '../../modules/staging/index.js';
import { inputFiles } from '../terminal/input-files.js';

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
