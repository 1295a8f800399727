import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { afterAll, beforeAll } from '@jest/globals';
import { build } from 'esbuild';
import { bundleProgram } from '../../scripts/bundle-program.js';

const ROOT = join(import.meta.dirname, '../..');

/**
 * Bundles the built product with a file of the tests, which runs first in every process, jobs included.
 * Gives the setting that makes `spawnCli` start this program.
 */
export function useProgramWith(source: string) {
  const name = `extended-${randomUUID()}.js`;
  const program = join(ROOT, 'dist', name);
  // At the same depth in dist, its imports find the built product.
  const compiled = join(ROOT, 'dist', relative(ROOT, source), '..', name);
  beforeAll(async () => {
    await build({ entryPoints: [source], outfile: compiled });
    await bundleProgram(name, [compiled]);
  });
  afterAll(() => {
    for (const path of [program, compiled]) rmSync(path, { force: true });
  });
  return { TEST_PROGRAM: program };
}
