import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from '@jest/globals';
import { Staging } from './staging.js';

describe('the journal of a staging file', () => {
  const original = process.env.GREENROOM_STAGING_JOURNAL ?? '';
  let folder: string;
  let path: string;

  const choose = (journal: string) => (process.env.GREENROOM_STAGING_JOURNAL = journal);
  const journalOf = ({ connection }: Staging) => connection.db.pragma('journal_mode', { simple: true });
  const write = (revision: number) => {
    const staging = new Staging(path, 'write');
    try {
      staging.transaction(() => staging.meta.set('revision', revision));
    } finally {
      staging.close();
    }
  };
  const build = (journal: string) => {
    choose(journal);
    new Staging(path, 'build').close();
    write(1);
  };

  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'greenroom-journal-'));
    path = join(folder, 'staging.sqlite');
  });

  afterEach(() => {
    choose(original);
    rmSync(folder, { recursive: true });
  });

  it.each([
    ['wal', 'delete', 1],
    ['delete', 'wal', 3],
  ])('changes from %s to %s in a file that exists', (before, after, files) => {
    build(before);
    choose(after);
    const reader = new Staging(path, 'read');
    expect([journalOf(reader), reader.meta.get('revision')]).toEqual([after, 1]);
    expect(readdirSync(folder)).toHaveLength(files);
    reader.close();
  });

  it('lets a writer pass a reader with WAL', () => {
    build('wal');
    const reader = new Staging(path, 'read');
    reader.meta.get('revision');
    write(2);
    expect(reader.meta.get('revision')).toBe(1);
    reader.close();
  });

  it('sends a writer away to try again until the reader has finished, without WAL', () => {
    build('delete');
    const reader = new Staging(path, 'read');
    reader.meta.get('revision');
    expect(() => write(2)).toThrow(expect.objectContaining({ code: 'SQLITE_BUSY' }));
    reader.close();
    expect(() => write(2)).not.toThrow();
  });

  it('refuses to share a file with a process that keeps it in WAL', () => {
    build('wal');
    const other = new Staging(path, 'read');
    other.meta.get('revision');
    choose('delete');
    expect(() => new Staging(path, 'read')).toThrow(/the same GREENROOM_STAGING_JOURNAL/);
    other.close();
  });
});
