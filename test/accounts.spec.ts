import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import Database from 'better-sqlite3';
import { shownOnce } from './support/client.js';
import {
  Client,
  describeOnEachBackend,
  type Greenroom,
  startGreenroom,
  startServer,
  Visitor,
} from './support/greenroom.js';

const NEW_PASSWORD = 'another made-up password';

describeOnEachBackend('accounts', (backend) => {
  let app: Greenroom;
  let second: Awaited<ReturnType<typeof startServer>>;
  let admin: Client;

  beforeAll(async () => {
    app = await startGreenroom({ backend, env: { GREENROOM_TRUSTED_PROXIES: '1' } });
    second = await startServer(app.env);
    admin = await app.as('admin');
  });
  afterAll(async () => {
    await second.stop();
    await app.stop();
  });

  async function sql(statement: string): Promise<any> {
    if (app.mariadb) return app.mariadb.query(statement);
    const database = new Database(join(app.dataDir, 'workflow.sqlite'));
    const prepared = database.prepare(statement);
    const result = prepared.reader ? prepared.all() : prepared.run();
    database.close();
    return result;
  }

  async function signedIn({ email, password }: { email: string; password: string }) {
    const visitor = new Visitor(app.url);
    expect((await visitor.submit('/sign-in', { email, password })).status).toBe(303);
    return visitor;
  }

  const status = async (who: Client | Visitor) => (await who.get('/api/v1/me')).status;
  const invite = async (email: string, role = 'submitter') =>
    shownOnce(await admin.submit('/admin/users', { email, role }));

  it('spends every set-up link once there is an admin', async () => {
    for (const path of [app.server.setupPath!, second.setupPath!]) {
      const reply = await new Visitor(app.url).submit(path, {
        email: 'late@example.org',
        password: NEW_PASSWORD,
      });
      expect(reply.status).toBe(410);
    }
  });

  describe('a session', () => {
    it('leads back to the page that was asked for, whatever the case of the address', async () => {
      const visitor = new Visitor(app.url);
      expect((await visitor.get('/account?a=1')).headers.get('Location')).toBe(
        '/sign-in?next=%2Faccount%3Fa%3D1',
      );
      const reply = await visitor.submit('/sign-in', {
        email: ' ADMIN@example.org',
        password: admin.password,
        next: '/account?a=1',
      });
      expect(reply.headers.get('Location')).toBe('/account?a=1');
      expect(reply.headers.get('Set-Cookie')).toMatch(/^greenroom-session=.*HttpOnly; SameSite=Lax$/);
      expect((await visitor.get('/sign-in?next=//example.org')).headers.get('Location')).toBe('/');
    });

    it('holds on another server, and ends on both at sign-out', async () => {
      const here = await signedIn(admin);
      const there = new Visitor(second.url, new Map(here.cookies));
      expect(await status(there)).toBe(200);
      await there.submit('/sign-out');
      expect(await status(here)).toBe(401);
    });

    it('expires', async () => {
      const visitor = await signedIn(admin);
      await sql('UPDATE gr_session SET expiresAt = expiresAt - 14 * 86400000');
      expect(await status(visitor)).toBe(401);
    });

    it('gives back the text of a form that outlived it, but no password and no other site’s words', async () => {
      const path = '/submissions/1/conversation/threads';
      const fields = { text: 'A <b>long</b>\nthought', password: NEW_PASSWORD, _csrf: 'of the old session' };
      const post = (visitor: Visitor, site = 'same-origin') =>
        visitor.request('POST', path, new URLSearchParams(fields), { 'Sec-Fetch-Site': site });
      const replies = [await post(new Visitor(app.url)), await post(await signedIn(admin))];
      expect(replies.map((reply) => reply.status)).toEqual([401, 403]);
      for (const { text } of replies) {
        expect(text).toContain('A &lt;b&gt;long&lt;/b&gt;\nthought');
        expect(text).not.toContain(NEW_PASSWORD);
      }
      expect((await post(new Visitor(app.url), 'cross-site')).headers.get('Location')).toBe('/sign-in');
    });

    it('writes only with its own CSRF token, as a field or a header', async () => {
      const stranger = new Visitor(app.url);
      const foreign = await stranger.csrfToken();
      expect((await stranger.post('/sign-in', { email: admin.email, password: admin.password })).status).toBe(
        403,
      );

      const visitor = await signedIn(admin);
      const rename = async (headers = {}) =>
        (await visitor.request('POST', '/account/name', { name: '' }, headers)).status;
      expect(await rename()).toBe(403);
      visitor.cookies.set('greenroom-csrf', stranger.cookies.get('greenroom-csrf')!);
      expect(await rename({ 'X-CSRF-Token': foreign })).toBe(403);
      expect(await rename({ 'X-CSRF-Token': await visitor.csrfToken() })).toBe(303);
      const multipart = await visitor.post(`/sign-out?_csrf=${await visitor.csrfToken()}`, new FormData());
      expect(multipart.status).toBe(303);
    });
  });

  describe('a password', () => {
    it('is refused in the same words whether or not the account exists', async () => {
      for (const email of [admin.email, 'nobody@example.org']) {
        const { status, text } = await new Visitor(app.url).submit('/sign-in', {
          email,
          password: 'mistyped',
        });
        expect(status).toBe(400);
        expect(text).toContain('The e-mail address or the password is wrong.');
        expect(text).toContain(`value="${email}"`);
        expect(text).not.toContain('mistyped');
      }
    });

    it('is throttled across servers, for one address and for a while', async () => {
      const { email, password } = await app.as('forgetful@example.org');
      async function attempt(url: string, password: string, address = '127.0.0.2') {
        const visitor = new Visitor(url);
        const form = { email, password, _csrf: await visitor.csrfToken() };
        return visitor.request('POST', '/sign-in', form, { 'X-Forwarded-For': address });
      }
      for (const url of [app.url, second.url, app.url, second.url, app.url]) {
        expect((await attempt(url, 'mistyped')).status).toBe(400);
      }
      const refused = await attempt(second.url, password);
      expect(refused.status).toBe(429);
      expect(Number(refused.headers.get('Retry-After'))).toBeGreaterThan(0);
      expect((await attempt(app.url, password, '127.0.0.3')).status).toBe(303);
      await sql('UPDATE gr_password_attempt SET madeAt = madeAt - 15 * 60000');
      expect((await attempt(app.url, password)).status).toBe(303);
    });

    it('changes only with the current one, and signs other browsers out', async () => {
      const person = await app.as('careful@example.org');
      const [here, elsewhere] = [await signedIn(person), await signedIn(person)];
      const change = (current: string) =>
        here.submit('/account/password', { current, password: NEW_PASSWORD });
      expect((await change('mistyped')).text).toContain('That is not your current password.');
      await change(person.password);
      expect([await status(here), await status(elsewhere)]).toEqual([200, 401]);
      await signedIn({ email: person.email, password: NEW_PASSWORD });
    });
  });

  describe('a link', () => {
    it('survives a look and a short password, then works for just one of two at once', async () => {
      const link = await invite('New@Example.org', 'curator');
      const visitors = [new Visitor(app.url), new Visitor(app.url)];
      expect((await visitors[0]!.get(link)).text).toContain('new@example.org');
      expect((await visitors[0]!.submit(link, { password: 'short' })).text).toContain(
        'at least 10 characters',
      );
      const replies = await Promise.all(
        visitors.map((each) => each.submit(link, { password: NEW_PASSWORD })),
      );
      expect(replies.map((reply) => reply.status).sort()).toEqual([303, 410]);
      const winner = visitors[replies.findIndex((reply) => reply.status === 303)]!;
      expect((await winner.get('/')).headers.get('Location')).toBe('/review');
    });

    it('expires, and cannot create an admin', async () => {
      const link = await invite('slow@example.org');
      expect((await app.anonymous.get(link.replace('invitations', 'setup'))).status).toBe(410);
      await sql('UPDATE gr_account_link SET expiresAt = expiresAt - 7 * 86400000');
      expect((await app.anonymous.get(link)).status).toBe(410);
    });

    it('replaces the one before it, and on use ends old sessions', async () => {
      const person = await app.as('reset@example.org');
      const old = await signedIn(person);
      const renew = async () => shownOnce(await admin.submit(`/admin/users/${person.id}/link`));
      const [first, latest] = [await renew(), await renew()];
      expect([(await app.anonymous.get(first)).status, await status(old)]).toEqual([410, 200]);
      await new Visitor(app.url).submit(latest, { password: NEW_PASSWORD });
      expect(await status(old)).toBe(401);
    });
  });

  it('stops taking a token once it is revoked', async () => {
    const page = await admin.submit('/account/tokens', { tokenName: 'Pipeline' });
    const script = new Client(second.url, admin.id, admin.email, '', shownOnce(page));
    expect(await status(script)).toBe(200);
    expect((await admin.get('/account')).text).not.toContain(script.token);
    await admin.submit(/\/account\/tokens\/\d+\/revoke/.exec(page.text)![0]);
    expect([await status(script), await status(admin)]).toEqual([401, 200]);
  });

  it('takes a token although its use cannot be recorded, as on a full disk', async () => {
    const failure = app.mariadb ? "SIGNAL SQLSTATE '45000'" : "BEGIN SELECT RAISE(ABORT, 'full'); END";
    await sql('UPDATE gr_api_token SET usedAt = NULL');
    await sql(`CREATE TRIGGER no_room BEFORE UPDATE ON gr_api_token FOR EACH ROW ${failure}`);
    const answer = await status(admin);
    await sql('DROP TRIGGER no_room');
    expect(answer).toBe(200);
  });

  it('stores no password, token, session or link as it was given', async () => {
    const session = (await signedIn(admin)).cookies.get('greenroom-session')!;
    const link = (await invite('stored@example.org')).split('/').at(-1)!;
    const tables = ['gr_user', 'gr_session', 'gr_api_token', 'gr_account_link'];
    const stored = JSON.stringify(await Promise.all(tables.map((table) => sql(`SELECT * FROM ${table}`))));
    expect(stored).toContain('stored@example.org');
    for (const secret of [admin.password, admin.token, session, link]) expect(stored).not.toContain(secret);
  });

  describe('an admin', () => {
    it('cannot invite one address twice', async () => {
      const reply = await admin.submit('/admin/users', { email: 'Admin@example.org', role: 'analyst' });
      expect(reply.status).toBe(409);
      expect(reply.text).toContain('admin@example.org already has an account.');
    });

    it('shuts a disabled person out in every way, until they are enabled', async () => {
      const person = await app.as('leaver@example.org');
      const browser = await signedIn(person);
      const link = shownOnce(await admin.submit(`/admin/users/${person.id}/link`));
      await admin.submit(`/admin/users/${person.id}/disable`);
      expect([await status(browser), await status(person)]).toEqual([401, 401]);
      expect((await app.anonymous.get(link)).status).toBe(410);
      const again = await browser.submit('/sign-in', { email: person.email, password: person.password });
      expect(again.text).toContain('This account is disabled.');
      await admin.submit(`/admin/users/${person.id}/enable`);
      expect([await status(browser), await status(person)]).toEqual([401, 200]);
    });

    it('cannot step down while the only other admin has yet to accept', async () => {
      await invite('pending@example.org', 'admin');
      for (const action of ['role', 'disable']) {
        const reply = await admin.submit(`/admin/users/${admin.id}/${action}`, { role: 'curator' });
        expect(reply.status).toBe(409);
        expect(reply.text).toContain('is the last admin');
      }
    });

    it('remains when two admins step down at once on two servers', async () => {
      const { id, email, token } = await app.as('deputy@example.org', 'admin');
      const both = [admin, new Client(second.url, id, email, '', token)];
      await Promise.all(both.map((each) => each.submit(`/admin/users/${each.id}/role`, { role: 'analyst' })));
      const roles = await Promise.all(both.map(async (each) => (await each.get('/api/v1/me')).body.role));
      expect(roles.sort()).toEqual(['admin', 'analyst']);
    });
  });
});
