import { beforeAll, describe, expect, it } from '@jest/globals';
import { startGreenroom } from '../support/greenroom.js';
import { apiSurface } from './api-surface.js';
import { builtCliSurface } from './cli-surface.js';
import { FILES, savedReleases, savedText } from './release.js';
import { breakingChanges, type Surface } from './surface.js';

let api: Surface;

beforeAll(async () => {
  const greenroom = await startGreenroom();
  try {
    api = apiSurface((await (await greenroom.as('admin')).get('/api/docs-json')).body);
  } finally {
    await greenroom.stop();
  }
});

describe.each(savedReleases())('a script that was written for %s', (release) => {
  it('finds every route, parameter and field of the API', () => {
    const saved = apiSurface(JSON.parse(savedText(release, FILES.openApi)));
    expect(Object.keys(saved)).toContain('GET /api/v1/submissions/{} reply 200 application/json.revision');
    expect(breakingChanges(saved, api)).toEqual([]);
  });

  it('finds every command, argument and flag', async () => {
    const saved = JSON.parse(savedText(release, FILES.cli));
    expect(Object.keys(saved)).toContain('greenroom user add --role');
    expect(breakingChanges(saved, await builtCliSurface())).toEqual([]);
  });
});
