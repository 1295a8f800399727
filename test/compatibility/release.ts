import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import type { Backend, Role } from '../support/greenroom.js';
import type { Reading } from './readings.js';

export const RELEASES = fileURLToPath(new URL('../../test/compatibility/releases', import.meta.url));

/** What was in a saved installation. Old records are never rewritten, so this may only gain optional fields. */
export interface ReleaseRecord {
  /** Their secrets open nothing but this made-up installation. */
  people: Record<Role, { id: number; email: string; password: string; token: string }>;
  /** As the curator saw them. */
  readings: Reading[];
  previewLinks: { working: string; revoked: string; title: string };
  /** Its last step is undone. Each reading is of its values. */
  draft: { id: number; afterRedo: Reading; afterUndo: Reading };
  /** Their jobs were queued, and `result` is what they must lead to. */
  unfinished: { id: number; job: number; state: string; becomes: string; result: Reading }[];
  /** Approving it at this revision must lead to `result`. */
  inReview: { id: number; revision: number; result: Reading };
}

/** The files of a release's folder. */
export const FILES = {
  openApi: 'openapi.json.gz',
  cli: 'cli.json.gz',
  dump: 'mariadb-dump.sql.gz',
  data: (backend: Backend) => `${backend}-data.tar.gz`,
  record: (backend: Backend) => `${backend}-record.json.gz`,
};

export function savedReleases() {
  return readdirSync(RELEASES).filter((name) => !name.startsWith('.'));
}

export function savedText(release: string, file: string) {
  return gunzipSync(readFileSync(join(RELEASES, release, file))).toString();
}
