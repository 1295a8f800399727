import { homedir, hostname, tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { RELEASES, savedReleases } from './release.js';
import { requireNoTraceOfThisMachine, saveRelease } from './save-release.js';

describe('saving a release', () => {
  it('does not write over one that is saved', async () => {
    await expect(saveRelease(savedReleases()[0]!, { replace: false })).rejects.toThrow('saved already');
  });

  it.each([
    ['a temporary folder', join(tmpdir(), 'greenroom-release-1', 'uploads')],
    ['the checkout', RELEASES],
    ['the home folder', join(homedir(), 'notes')],
    ['the host', `{"hostname":"${hostname()}"}`],
    ['the user', `${userInfo().username}@somewhere`],
    ['a definer', 'CREATE DEFINER=`someone` TRIGGER'],
  ])('refuses a file that names %s', (_, trace) => {
    const content = Buffer.from(`\0\0${trace}\0`);
    expect(() => requireNoTraceOfThisMachine({ 'data.tar': content })).toThrow('data.tar would hold');
  });
});
