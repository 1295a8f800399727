import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Gives a run of the tests one temporary folder, so that nothing outlasts it, not even a killed process's files. */
export default function useRunFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'greenroom-'));
  Object.assign(process.env, {
    TMPDIR: folder,
    TEST_RUN_FOLDER: folder,
    NODE_COMPILE_CACHE: join(folder, 'compiled'),
  });
  process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  process.on('SIGINT', () => process.exit(130));
}
