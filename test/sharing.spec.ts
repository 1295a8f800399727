import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import Database from 'better-sqlite3';
import { checkReplies } from './support/described-replies.js';
import { type Client, type Greenroom, type Reply, startGreenroom, Visitor } from './support/greenroom.js';
import { act, CLEAN_FILES, reportOf, upload } from './support/submissions.js';

checkReplies();

const DAY = 24 * 60 * 60 * 1000;
const REASON = 'Weighed on the old scales';
const setWeight = (value: number) => ({
  fixes: [{ type: 'set-value', trait: 'weight', sample: 'S1', value }],
});

describe('sharing a submission', () => {
  let app: Greenroom;
  let owner: Client, colleague: Client, analyst: Client, curator: Client;
  let submission: { id: number };
  let api: string, page: string;

  beforeAll(async () => {
    app = await startGreenroom({ env: { GREENROOM_LOG_LEVEL: 'info' } });
    [owner, colleague, analyst, curator] = await Promise.all([
      app.as('submitter'),
      app.as('colleague@example.org'),
      app.as('analyst'),
      app.as('curator'),
    ]);
    const described = String(CLEAN_FILES['phenocovar.csv']);
    submission = await upload(owner, {
      ...CLEAN_FILES,
      'phenocovar.csv': `${described}girth,Morphology: Girth [cm],cm\n`,
    });
    [api, page] = [`/api/v1/submissions/${submission.id}`, `/submissions/${submission.id}`];
    await act(owner, submission, 'fixes', {
      fixes: [{ type: 'acknowledge', rule: 'trait.not-in-data', reason: REASON }],
    });
  });
  afterAll(() => app.stop());

  function inWorkflowStore<Result>(use: (database: Database.Database) => Result) {
    const database = new Database(join(app.dataDir, 'workflow.sqlite'));
    try {
      return use(database);
    } finally {
      database.close();
    }
  }
  const lastEvents = (count: number) =>
    inWorkflowStore((database) =>
      database.prepare('SELECT type FROM gr_event ORDER BY id DESC LIMIT ?').pluck().all(count),
    ).reverse();
  const share = (person: Client, access: string) =>
    owner.post(`${api}/collaborators`, { email: person.email, access });
  const listed = async (person: Client) => (await person.get('/api/v1/submissions')).body.total;
  async function statusOfWrite(person: Client, action: string, body: object = {}) {
    const { revision } = (await owner.get(api)).body;
    return (await person.post(`${api}/${action}`, { revision, ...body })).status;
  }

  it('lets a viewer read under the banner and change nothing, until they are removed', async () => {
    expect([(await colleague.get(api)).status, await listed(colleague)]).toEqual([404, 0]);
    const { revision } = (await owner.get(api)).body;
    await owner.post(`${api}/collaborators`, { email: ' Colleague@Example.org ' });

    expect((await colleague.get('/submissions')).text).toContain(
      `Shared with you by ${owner.email}, to view`,
    );
    expect((await colleague.get('/notifications')).text).toContain('with you, to view');
    expect((await colleague.get(page)).text).toContain('Not curated');
    expect((await owner.get(page)).text).not.toContain('Not curated');
    expect((await colleague.get(`${api}/history`)).status).toBe(200);
    expect(await statusOfWrite(colleague, 'fixes', setWeight(1))).toBe(403);
    expect(await statusOfWrite(colleague, 'submit')).toBe(403);

    expect((await owner.delete(`${api}/collaborators/${colleague.id}`)).status).toBe(204);
    expect([(await colleague.get(api)).status, await listed(colleague)]).toEqual([404, 0]);
    expect(lastEvents(2)).toEqual(['share', 'unshare']);
    const timeline = (await owner.get(`${page}/conversation`)).text.replace(/\s+/g, ' ');
    expect(timeline).toContain(`</strong> let ${colleague.email} view it`);
    expect(timeline).toContain(`</strong> stopped sharing it with ${colleague.email}`);
    expect((await owner.get(api)).body.revision).toBe(revision);
  });

  it('lets an editor fix, submit, withdraw and leave, but not decide who sees it', async () => {
    await share(colleague, 'view');
    await share(colleague, 'edit');
    expect((await owner.get(`${api}/sharing`)).body.collaborators).toMatchObject([
      { id: colleague.id, access: 'edit' },
    ]);
    await act(colleague, submission, 'fixes', setWeight(22.25));
    expect((await act(colleague, submission, 'submit')).state).toBe('in-review');
    const { revision } = await act(colleague, submission, 'withdraw');

    const refused = [
      await colleague.post(`${api}/collaborators`, { email: analyst.email }),
      await colleague.patch(`${api}/sharing`, { openToAnalysts: true }),
      await colleague.post(`${api}/preview-links`, {}),
      await colleague.patch(api, { revision, confidential: true }),
    ];
    expect(refused.map(({ status }) => status)).toEqual([403, 403, 403, 403]);
    expect((await colleague.delete(`${api}/collaborators/${colleague.id}`)).status).toBe(204);
    expect((await colleague.get(api)).status).toBe(404);
  });

  it.each([
    ['nobody@example.org', 'view', 'No account has the address'],
    ['submitter@example.org', 'view', 'your own address'],
    ['analyst@example.org', 'edit', 'analysts only read'],
    ['colleague@example.org', 'own', 'access must be one of'],
  ])('refuses to let %s %s', async (email, access, message) => {
    const { status, body } = await owner.post(`${api}/collaborators`, { email, access });
    expect([status, body.detail]).toEqual([400, expect.stringContaining(message)]);
  });

  it('shows analysts the data while it is open, with no people and no remarks of the review', async () => {
    await act(owner, submission, 'submit');
    await act(curator, submission, 'request-changes', { reason: 'Ask the technician' });
    expect((await analyst.get('/submissions')).text).toContain('Nothing is open to you yet');
    await owner.patch(`${api}/sharing`, { openToAnalysts: true });
    expect([await listed(analyst), await listed(colleague), (await colleague.get(api)).status]).toEqual([
      1, 0, 404,
    ]);

    const pages = ['/submissions', page, `${page}/data`, `${page}/table`, `${page}/files`];
    for (const path of [...pages, '/api/v1/submissions', api, `${api}/issues`, `${api}/export?format=tidy`]) {
      const { status, text } = await analyst.get(path);
      expect([path, status, text.includes('Not curated')]).toEqual([path, 200, pages.includes(path)]);
      expect(text).not.toMatch(
        /(submitter|colleague|curator)@|Ask the technician|New submission|Submit for review/,
      );
    }
    for (const path of [
      `${page}/history`,
      `${page}/share`,
      `${api}/history`,
      `${api}/fix-log`,
      `${api}/sharing`,
    ]) {
      expect([path, (await analyst.get(path)).status]).toEqual([path, 403]);
    }
    expect(await statusOfWrite(analyst, 'fixes', setWeight(1))).toBe(403);

    await owner.patch(`${api}/sharing`, { openToAnalysts: false });
    expect([await listed(analyst), (await analyst.get(api)).status]).toEqual([0, 404]);
    expect(lastEvents(2)).toEqual(['open-to-analysts', 'close-to-analysts']);
  });

  describe('by a preview link', () => {
    const PAGES = [
      '',
      '/issues/trait.not-in-data',
      '/table',
      '/explore',
      '/trait?name=weight',
      '/correlate?name=weight',
    ];
    async function newLink(body: object = {}) {
      const link = (await owner.post(`${api}/preview-links`, body)).body;
      return { ...link, secret: link.url.split('/').pop() as string };
    }

    it('lasts 30 days or as long as was chosen, up to a year', async () => {
      const life = ({ createdAt, expiresAt }: any) => (Date.parse(expiresAt) - Date.parse(createdAt)) / DAY;
      expect([life(await newLink()), life(await newLink({ days: 365 }))]).toEqual([30, 365]);
      for (const days of [0, 366, 1.5, 'soon']) {
        const { status, body } = await owner.post(`${api}/preview-links`, { days });
        expect([status, body.detail]).toEqual([400, 'days must be a whole number from 1 to 365.']);
      }
    });

    it('shows no people or reasons, even to the owner, and asks not to be kept, indexed or passed on', async () => {
      expect(JSON.stringify(await reportOf(owner, submission))).toContain(REASON);
      const { url } = await newLink({ label: 'Second referee' });
      const signedIn = new Visitor(app.url);
      await signedIn.submit('/sign-in', { email: owner.email, password: owner.password });
      expect((await signedIn.get(page)).text).toContain(owner.email);
      for (const visitor of [app.anonymous, signedIn, owner]) {
        for (const path of PAGES) {
          const { status, text, headers } = await visitor.get(url + path);
          expect([path, status]).toEqual([path, 200]);
          expect(text).toContain('Not curated');
          expect(text).not.toMatch(
            new RegExp(`@example|${REASON}|technician|referee|method="post"|/submissions/`),
          );
          expect(headers.getSetCookie()).toEqual([]);
          expect(Object.fromEntries(headers)).toMatchObject({
            'cache-control': 'no-store',
            'referrer-policy': 'no-referrer',
            'x-robots-tag': expect.stringContaining('noindex'),
          });
        }
      }
    });

    it('gives the data with its fixes, and no names or reasons with it', async () => {
      const { url } = await newLink();
      const download = (format: string) => app.anonymous.get(`${url}/export?format=${format}`);
      const tidy = await download('tidy');
      expect(tidy.text).toContain('weight\tS1\t22.25');
      expect(tidy.headers.get('X-Robots-Tag')).toContain('noindex');
      const { text } = await download('sqlite');
      expect(text).toContain('Body weight');
      expect(text).not.toMatch(new RegExp(`@example|${REASON}`));
    });

    it('does not reach the promoted data', async () => {
      const address = `${(await newLink()).url}/correlate?name=weight`;
      expect((await app.anonymous.get(address)).text).not.toContain('Promoted');
      expect((await app.anonymous.get(`${address}&against=phenotypes`)).status).toBe(403);
    });

    it('answers alike when it is revoked, expired or unknown, and leaves other links working', async () => {
      const [revoked, expired, kept] = [await newLink(), await newLink(), await newLink()];
      expect((await owner.delete(`${api}/preview-links/${revoked.id}`)).status).toBe(204);
      expect(lastEvents(2)).toEqual(['create-link', 'revoke-link']);
      inWorkflowStore((database) =>
        database.prepare('UPDATE gr_preview_link SET expiresAt = ? WHERE id = ?').run(Date.now(), expired.id),
      );

      const gist = ({ status, text }: Reply) => [status, text.replace(/<meta name="style-nonce".*/, '')];
      const unknown = gist(await app.anonymous.get(`/preview/${'x'.repeat(43)}`));
      expect(unknown[0]).toBe(404);
      for (const path of [...PAGES, '/export?format=tidy', '/table?page=bad']) {
        expect(gist(await owner.get(revoked.url + path))).toEqual(unknown);
        expect(gist(await app.anonymous.get(expired.url + path))).toEqual(unknown);
      }
      expect((await app.anonymous.get(kept.url)).status).toBe(200);
      const { links } = (await owner.get(`${api}/preview-links`)).body;
      expect(links.slice(0, 3).map(({ state }: any) => state)).toEqual(['active', 'expired', 'revoked']);
    });

    it('is in neither the log nor the database', async () => {
      const { id, url, secret } = await newLink();
      await app.anonymous.get(url);
      await app.anonymous.get(`${url}/no-such-page`);
      await app.anonymous.get(`${url}/issues/last`);
      await app.server.waitFor(/"\/preview\/\[hidden\]\/issues\/last"/);
      expect(JSON.stringify(app.server.output)).not.toContain(secret);
      inWorkflowStore((database) => {
        const digest = database.prepare('SELECT digest FROM gr_preview_link WHERE id = ?').pluck().get(id);
        expect(digest).toBe(createHash('sha256').update(secret).digest('hex'));
        expect(database.serialize().includes(secret)).toBe(false);
      });
    });
  });

  it('keeps a curator who has changed the data from approving it, even after they have left', async () => {
    await share(curator, 'edit');
    await act(curator, submission, 'fixes', setWeight(23.5));
    await owner.delete(`${api}/collaborators/${curator.id}`);
    await act(owner, submission, 'submit');
    expect(await statusOfWrite(curator, 'approve', { confirmNew: true })).toBe(403);
    const impartial = await app.as('admin');
    expect((await act(impartial, submission, 'approve', { confirmNew: true })).state).toBe('promoted');
    await share(colleague, 'view');
    expect((await colleague.get(`${page}/table`)).text).toContain('Staged copy');
  });
});
