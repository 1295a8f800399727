// The benchmark drives the built product with the tests' helpers, outside Jest.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

await build({
  absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
  entryPoints: ['bench/main.ts', 'bench/stream-only.ts'],
  outdir: 'dist/bench',
  bundle: true,
  platform: 'node',
  format: 'esm',
  packages: 'external',
  // From dist/bench these paths lead to the built modules, so what is measured is what is shipped.
  external: ['../modules/*'],
  alias: { '@jest/globals': './bench/outside-jest.ts' },
  logLevel: 'warning',
});
