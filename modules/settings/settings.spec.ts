import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from '@jest/globals';
import { prepareDataFolder, RESTORE_MARKER } from './data-folder.js';
import { Settings, settingsSchema } from './settings.js';

describe('settings', () => {
  it('are all in the table of docs/operating.md, which has no others', () => {
    const page = readFileSync(new URL('../../docs/operating.md', import.meta.url), 'utf8');
    const section = /^## Settings\n(.*?)^## /ms.exec(page)![1]!;
    const documented = Array.from(section.matchAll(/^\| `(\w+)` +\| \S/gm), ([, name]) => name);
    expect(documented.sort()).toEqual([...Object.keys(settingsSchema.shape), 'NODE_OPTIONS'].sort());
  });

  it.each([
    ['GREENROOM_RETENTION_DAYS', '0'],
    ['GREENROOM_GEMMA_SECONDS', '1e9'],
    ['GREENROOM_STAGING_JOURNAL', 'off'],
    ['GREENROOM_METRICS_PASSWORD', 'short'],
    ['GREENROOM_PUBLIC_URL', 'https://example.org/greenroom'],
    ['GREENROOM_PUBLIC_URL', 'example'],
    ['DATABASE_URL', 'postgres://user:secret@localhost/greenroom'],
  ])('refuse %s=%s, and repeat no password', (name, value) => {
    expect(() => new Settings({ [name]: value })).toThrow(`${name}: `);
    expect(() => new Settings({ [name]: value })).not.toThrow('secret');
  });

  it.each(['5GB', '1.5', '-1'])('say how to write a size, given %s', (size) => {
    expect(() => new Settings({ GREENROOM_QUOTA_BYTES: size })).toThrow('whole number above 0, with no unit');
  });

  it('warn of a genotype folder that is not there', () => {
    const warningsOf = (folder: string) => new Settings({ GREENROOM_GENOTYPE_DIR: folder }).warnings;
    expect(warningsOf(tmpdir())).toEqual([]);
    expect(warningsOf('no-such-folder')).toEqual([expect.stringContaining('no-such-folder')]);
  });

  it.each([
    ['GREENROOM_DATADIR', 'Did you mean GREENROOM_DATA_DIR?'],
    ['greenroom_host', 'Did you mean GREENROOM_HOST?'],
    ['GREENROOM_DATABASE_URL', 'Did you mean DATABASE_URL?'],
    ['GREENROOM_COLOUR_SCHEME', 'docs/operating.md lists the settings.'],
  ])('warn of %s', (name, advice) => {
    const { warnings } = new Settings({ [name]: 'secret', GREENROOM_TOKEN: 'secret', HOME: '/' });
    expect(warnings).toEqual([`${name} is not a setting, and is ignored. ${advice}`]);
  });
});

describe('the data folder', () => {
  const root = mkdtempSync(join(tmpdir(), 'greenroom-settings-'));
  afterAll(() => rmSync(root, { recursive: true }));

  it('is made, and left empty', async () => {
    await prepareDataFolder(join(root, 'new/data'));
    expect(readdirSync(join(root, 'new/data'))).toEqual([]);
  });

  it('is refused if it cannot be written', async () => {
    writeFileSync(join(root, 'file'), '');
    await expect(prepareDataFolder(join(root, 'file'))).rejects.toThrow(/Cannot write .* GREENROOM_DATA_DIR/);
  });

  it('is refused while it is half restored', async () => {
    writeFileSync(join(root, RESTORE_MARKER), '');
    await expect(prepareDataFolder(root)).rejects.toThrow(/restore .* has not finished/);
  });
});
