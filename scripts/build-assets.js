// The build's last step. It bundles the compiled program, and fills dist/assets: one script for each
// views/client/*.ts, one style sheet, and views/static as it is.
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { bundleProgram } from './bundle-program.js';

const views = join(import.meta.dirname, '../views');
const outdir = join(import.meta.dirname, '../dist/assets');
const common = { bundle: true, minify: true, target: ['chrome111', 'firefox115', 'safari16.4'] };

function filesIn(folder, extension) {
  return readdirSync(join(views, folder))
    .filter((name) => name.endsWith(extension) && !/\.(spec|d)\.ts$/.test(name))
    .sort()
    .map((name) => join(views, folder, name));
}

// The design system comes first, so that a page's own rules win over it.
const sheets = [...filesIn('styles/base', '.css'), ...filesIn('styles', '.css')];

rmSync(outdir, { recursive: true, force: true });
await Promise.all([
  bundleProgram('greenroom.js'),
  build({ ...common, entryPoints: filesIn('client', '.ts'), format: 'esm', outdir }),
  build({
    ...common,
    stdin: {
      contents: sheets.map((path) => `@import ${JSON.stringify(path)};`).join('\n'),
      loader: 'css',
      resolveDir: views,
    },
    outfile: join(outdir, 'greenroom.css'),
  }),
]);
cpSync(join(views, 'static'), outdir, { recursive: true });
