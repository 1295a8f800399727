import { join } from 'node:path';
import { build } from 'esbuild';

/**
 * Builds a tool that drives the built product with the tests' helpers, outside Jest. `outdir` must be two levels
 * down, as the helpers are, so that their relative paths still hold.
 */
export async function bundleWithHelpers(options) {
  await build({
    absWorkingDir: join(import.meta.dirname, '..'),
    bundle: true,
    platform: 'node',
    format: 'esm',
    packages: 'external',
    alias: { '@jest/globals': './bench/outside-jest.ts' },
    logLevel: 'warning',
    ...options,
  });
}
