import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import Database from 'better-sqlite3';
import { extract } from 'tar';
import {
  type Backend,
  Client,
  type Greenroom,
  type Role,
  startGreenroom,
  Visitor,
} from '../support/greenroom.js';
import { type MariaDb, MARIADB_PROGRAMS, startMariaDb } from '../support/mariadb.js';
import { describeWith } from '../support/programs.js';
import { act } from '../support/submissions.js';
import { loadDump } from './mariadb-client.js';
import { read, type Reading, shapeOf } from './readings.js';
import { FILES, type ReleaseRecord, RELEASES, savedReleases, savedText } from './release.js';

/** The one change to what was saved: otherwise the links would have expired a month after the release. */
const KEEP_LINKS_ALIVE = `UPDATE gr_preview_link SET expiresAt = ${Date.UTC(9000, 0)}`;

/** The tests share one installation and run in order: first those that read it, then those that change it. */
function opensAsItWasSaved(release: string, backend: Backend) {
  const record: ReleaseRecord = JSON.parse(savedText(release, FILES.record(backend)));
  let dataDir: string;
  let mariadb: MariaDb | undefined;
  let greenroom: Greenroom | undefined;

  function as(role: Role) {
    const { id, email, password, token } = record.people[role];
    return new Client(greenroom!.url, id, email, password, token);
  }

  async function expectToRead({ path, form, gives, shape = [] }: Reading) {
    const reply = await read(as('curator'), { path, form });
    expect({ [path]: reply }).toMatchObject({ [path]: gives });
    const present = shapeOf(reply);
    expect({ path, gone: shape.filter((field) => !present.includes(field)) }).toEqual({ path, gone: [] });
  }

  beforeAll(async () => {
    dataDir = await mkdtemp(join(tmpdir(), 'greenroom-release-'));
    await extract({ file: join(RELEASES, release, FILES.data(backend)), cwd: dataDir });
    if (backend === 'mariadb') {
      mariadb = await startMariaDb();
      loadDump(mariadb.url, savedText(release, FILES.dump));
      await mariadb.query(KEEP_LINKS_ALIVE);
    } else {
      new Database(join(dataDir, 'workflow.sqlite')).exec(KEEP_LINKS_ALIVE).close();
    }
    greenroom = await startGreenroom({ env: { GREENROOM_DATA_DIR: dataDir, DATABASE_URL: mariadb?.url } });
  });

  afterAll(async () => {
    await greenroom?.stop();
    await mariadb?.stop();
    await rm(dataDir, { recursive: true, force: true });
  });

  it.each(Object.entries(record.people))(
    'knows the %s by password and by token',
    async (role, { id, email, password }) => {
      const visitor = new Visitor(greenroom!.url);
      await visitor.submit('/sign-in', { email, password });
      for (const client of [visitor, as(role as Role)]) {
        expect((await client.get('/api/v1/me')).body).toMatchObject({ id, email, role });
      }
    },
  );

  it.each(record.unfinished)(
    'finishes the job of a submission that was $state',
    async ({ id, job, becomes, result }) => {
      expect(await as('curator').waitForJob(job)).toMatchObject({ state: 'succeeded' });
      expect((await as('submitter').get(`/api/v1/submissions/${id}`)).body.state).toBe(becomes);
      await expectToRead(result);
    },
  );

  it('gives the same values, issues, history, comments and original files', async () => {
    expect(record.readings).not.toHaveLength(0);
    for (const reading of record.readings) await expectToRead(reading);
  });

  it('shows the page of every submission', async () => {
    const paths = record.readings.map(({ path }) => path).filter((path) => /^\/submissions\/\d+$/.test(path));
    expect(paths).not.toHaveLength(0);
    for (const path of paths) expect([path, (await as('submitter').get(path)).status]).toEqual([path, 200]);
  });

  it('opens a preview link, but not one that was revoked', async () => {
    const { working, revoked, title } = record.previewLinks;
    expect(await greenroom!.anonymous.get(working)).toMatchObject({
      status: 200,
      text: expect.stringContaining(title),
    });
    expect((await greenroom!.anonymous.get(revoked)).status).toBe(404);
  });

  it('redoes the step that was undone, and undoes those before it', async () => {
    const { draft } = record;
    await act(as('submitter'), draft, 'redo');
    await expectToRead(draft.afterRedo);
    await act(as('submitter'), draft, 'undo');
    await act(as('submitter'), draft, 'undo');
    await expectToRead(draft.afterUndo);
  });

  it('promotes what was in review, with the next trait number', async () => {
    const { id, revision, result } = record.inReview;
    expect((await act(as('curator'), { id }, 'approve', { revision, confirmNew: true })).state).toBe(
      'promoted',
    );
    await expectToRead(result);
  });
}

for (const release of savedReleases()) {
  describe(`the data folder of ${release}`, () => opensAsItWasSaved(release, 'sqlite'));
  describeWith([...MARIADB_PROGRAMS, 'mariadb'], `the MariaDB dump of ${release}`, () =>
    opensAsItWasSaved(release, 'mariadb'),
  );
}
