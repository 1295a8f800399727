import { readdirSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { loadMigrations } from './migrate.js';

it.each(['workflow', 'main'])(
  'gives each %s migration its file’s timestamp, and no two the same',
  async (store) => {
    const files = readdirSync(new URL(`../../migrations/${store}/`, import.meta.url));
    const timestamps = new Set(files.sort().flatMap((name) => /^\d{13}/.exec(name) ?? []));
    expect((await loadMigrations(store)).map(({ name }) => name.slice(-13))).toEqual([...timestamps]);
  },
);
