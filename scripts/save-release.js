// Saves a release for test/compatibility. It drives the built product with the tests' helpers, outside Jest.
import { rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const [name = '', ...flags] = process.argv.slice(2);
if (!/^\d[\w.-]*$/.test(name) || flags.some((flag) => flag !== '--replace')) {
  console.error('Give the version to save, such as: npm run save-release -- 1.2.0 [--replace]');
  process.exit(2);
}

const root = join(import.meta.dirname, '..');
// Two levels down, as the helpers are, so that their relative paths still hold.
const outdir = join(root, 'dist/save-release');
try {
  await build({
    absWorkingDir: root,
    entryPoints: ['test/compatibility/save-release.ts'],
    outdir,
    bundle: true,
    platform: 'node',
    format: 'esm',
    packages: 'external',
    alias: { '@jest/globals': './bench/outside-jest.ts' },
    logLevel: 'warning',
  });
  const { saveRelease } = await import(pathToFileURL(join(outdir, 'save-release.js')).href);
  const { folder, bytes } = await saveRelease(name, { replace: flags.length > 0 });
  console.log(`Saved ${relative(root, folder)} (${Math.ceil(bytes / 1000)} kB).`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  rmSync(outdir, { recursive: true, force: true });
}
