// Saves a release for test/compatibility.
import { rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundleWithHelpers } from './bundle-with-helpers.js';

const [name = '', ...flags] = process.argv.slice(2);
if (!/^\d[\w.-]*$/.test(name) || flags.some((flag) => flag !== '--replace')) {
  console.error('Give the version to save, such as: npm run save-release -- 1.2.0 [--replace]');
  process.exit(2);
}

const root = join(import.meta.dirname, '..');
const outdir = join(root, 'dist/save-release');
try {
  await bundleWithHelpers({ entryPoints: ['test/compatibility/save-release.ts'], outdir });
  const { saveRelease } = await import(pathToFileURL(join(outdir, 'save-release.js')).href);
  const { folder, bytes } = await saveRelease(name, { replace: flags.length > 0 });
  console.log(`Saved ${relative(root, folder)} (${Math.ceil(bytes / 1000)} kB).`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  rmSync(outdir, { recursive: true, force: true });
}
