import { bundleWithHelpers } from './bundle-with-helpers.js';

await bundleWithHelpers({
  entryPoints: ['bench/main.ts', 'bench/stream-only.ts'],
  outdir: 'dist/bench',
  // From dist/bench these paths lead to the built modules, so what is measured is what is shipped.
  external: ['../modules/*'],
});
