// Node takes longer to find and link the program's hundreds of modules than most commands and jobs take to run, so
// they are joined into one file. Libraries stay in node_modules, where an operator can audit and update them.
import { readFile } from 'node:fs/promises';
import { isBuiltin } from 'node:module';
import { join, relative, sep } from 'node:path';
import { build } from 'esbuild';

const DIST = join(import.meta.dirname, '../dist');

/**
 * An `import` of a library would move to the top of the bundle, where every command would pay for it, so it becomes
 * a `require`. So does `import()`, since Node cannot require an ES module that it is still importing. A module in
 * between adapts the library's exports once, rather than for each file that imports it.
 */
const requireLibraries = {
  name: 'require-libraries',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[@a-z]/ }, ({ path, kind, namespace }) => {
      if (kind === 'require-call' || isBuiltin(path)) return { external: true };
      return { path, namespace: namespace === 'adapted' ? 'required' : 'adapted' };
    });
    onLoad({ filter: /./, namespace: 'adapted' }, ({ path }) => ({
      contents: `export * from '${path}'; export { default } from '${path}';`,
    }));
    onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({
      contents: `module.exports = require('${path}');`,
    }));
  },
};

/** Modules find threads, migrations and views from their own place, so each keeps the address that it has in dist/. */
const keepAddresses = {
  name: 'keep-addresses',
  setup({ onLoad }) {
    onLoad({ filter: /\.js$/, namespace: 'file' }, async ({ path }) => {
      const place = JSON.stringify(relative(DIST, path).replaceAll(sep, '/'));
      const source = await readFile(path, 'utf8');
      return { contents: source.replaceAll('import.meta.url', `new URL(${place}, import.meta.url).href`) };
    });
  },
};

/** Writes dist/`name` from the compiler's output. The files in `inject` run ahead of the program. */
export async function bundleProgram(name, inject = []) {
  await build({
    absWorkingDir: DIST,
    entryPoints: ['./src/main.js'],
    inject,
    outfile: name,
    bundle: true,
    platform: 'node',
    format: 'esm',
    // Entities, logs and the API's schemas go by the names of classes.
    keepNames: true,
    banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
    plugins: [requireLibraries, keepAddresses],
    logLevel: 'warning',
  });
}
