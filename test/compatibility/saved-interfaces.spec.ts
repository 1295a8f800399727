import { beforeAll, describe, expect, it } from '@jest/globals';
import { startGreenroom } from '../support/greenroom.js';
import { apiSurface } from './api-surface.js';
import { builtCliSurface } from './cli-surface.js';
import { FILES, savedReleases, savedText } from './release.js';
import { breakingChanges, type Surface } from './surface.js';

let openApi: string;
let api: Surface;

beforeAll(async () => {
  const greenroom = await startGreenroom();
  try {
    openApi = (await greenroom.anonymous.get('/api/docs-json')).text;
    api = apiSurface(JSON.parse(openApi));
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

describe('a change to today’s API', () => {
  const QUEUE = 'GET /api/v1/queue';
  const ENTRY = `${QUEUE} reply 200 application/json.submissions[]`;

  it.each<[string, (parts: any) => unknown]>([
    [`${ENTRY}.round was removed`, ({ entry }) => delete entry.properties.round],
    [
      `${ENTRY}.round changed type from number to string`,
      ({ entry }) => (entry.properties.round.type = 'string'),
    ],
    [
      `${ENTRY}.round changed type from number to number or null`,
      ({ entry }) => (entry.properties.round.type = ['number', 'null']),
    ],
    [
      `${ENTRY}.round may now be left out`,
      ({ entry }) => (entry.required = entry.required.filter((name: string) => name !== 'round')),
    ],
    [
      `${QUEUE} query page is now required`,
      ({ parameters }) => (parameters.find(({ name }: any) => name === 'page').required = true),
    ],
  ])('is caught: %s', (report, change) => {
    const changed = JSON.parse(openApi);
    change({ entry: changed.components.schemas.QueueEntryDto, ...changed.paths['/api/v1/queue'].get });
    expect(breakingChanges(api, apiSurface(changed))).toEqual([report]);
  });
});
