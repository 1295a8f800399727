import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import Database from 'better-sqlite3';
import { runCli } from './support/cli.js';
import { shownOnce } from './support/client.js';
import { Client, type Greenroom, startGreenroom, startServer, Visitor } from './support/greenroom.js';
import { MARIADB_PROGRAMS, startMariaDb } from './support/mariadb.js';
import { describeWith } from './support/programs.js';

const JSON_TYPE = { 'Content-Type': 'application/json' };

describe('the server', () => {
  let app: Greenroom;
  let admin: Client;
  beforeAll(async () => {
    app = await startGreenroom({ env: { GREENROOM_LOG_LEVEL: 'info' } });
    admin = await app.as('admin');
  });
  afterAll(() => app.stop());

  it('sends a strict policy that works over plain http, with a new nonce each time', async () => {
    const [first, second] = [await app.anonymous.get('/'), await app.anonymous.get('/')];
    const policy = first.headers.get('Content-Security-Policy')!;
    const nonce = /name="style-nonce" content="([^"]+)"/.exec(first.text)![1]!;
    expect(policy).toContain(`default-src 'none';script-src 'self';style-src 'self' 'nonce-${nonce}'`);
    expect(policy).not.toMatch(/unsafe|upgrade/);
    expect(second.text).not.toContain(nonce);
    expect(first.headers.get('Referrer-Policy')).toBe('no-referrer');
    expect(first.headers.get('Strict-Transport-Security')).toBeNull();
  });

  it.each([
    [401, 'GET', '/api/v1/me', undefined, /Bearer TOKEN/],
    [404, 'GET', '/api/v1/nothing', undefined, /nothing at this address/],
    [400, 'GET', '/api/v1/%E0%A4', undefined, /cannot be read/],
    [400, 'POST', '/api/v1/me', '{"revision":', /cannot be read/],
    [413, 'POST', '/api/v1/me', JSON.stringify(['x'.repeat(20e6)]), /limit of 20 MB/],
  ])('answers %d to %s %s with a problem document', async (status, method, path, body, detail) => {
    const reply = await app.anonymous.request(method, path, body, JSON_TYPE);
    expect(reply.headers.get('Content-Type')).toMatch(/^application\/problem\+json/);
    expect([reply.status, reply.body]).toMatchObject([
      status,
      { status, detail: expect.stringMatching(detail) },
    ]);
  });

  it('reads a body just under the limit', async () => {
    expect((await admin.post('/account/name', { name: '', padding: 'x'.repeat(19.9e6) })).status).toBe(303);
  });

  it('takes a mangled cookie for none', async () => {
    const cookies = new Map(['csrf', 'session', 'flash'].map((name) => [`greenroom-${name}`, 'j:{}']));
    expect((await new Visitor(app.url, cookies).get('/sign-in')).status).toBe(200);
  });

  it('describes the API and no page', async () => {
    const paths = Object.keys((await app.anonymous.get('/api/docs-json')).body.paths);
    expect(paths).toContain('/api/v1/me');
    expect(paths.filter((path) => !path.startsWith('/api/') || path.startsWith('/api/docs'))).toEqual([]);
  });

  it('logs each request under its id, and no secret', async () => {
    const link = shownOnce(await admin.submit('/admin/users', { email: 'log@example.org', role: 'analyst' }));
    const id = (await app.anonymous.get(`${link}?_csrf=in-the-query`)).headers.get('X-Request-Id')!;
    const [line] = await app.server.waitFor(new RegExp(`.*${id}.*\n`));
    expect(JSON.parse(line)).toMatchObject({
      req: { id, path: '/invitations/[hidden]' },
      res: { status: 200 },
    });
    for (const secret of [
      link.slice(-20),
      app.server.setupPath!.slice(-20),
      admin.token,
      admin.password,
      'in-the-query',
    ]) {
      expect(app.server.output.stderr).not.toContain(secret);
    }
  });

  it('keeps the cause of an unforeseen error for the log, under a reference', async () => {
    const database = new Database(join(app.dataDir, 'workflow.sqlite'));
    database.exec('ALTER TABLE gr_api_token RENAME TO gr_elsewhere');
    const { status, text, body } = await admin.get('/api/v1/me');
    database.exec('ALTER TABLE gr_elsewhere RENAME TO gr_api_token').close();
    expect(status).toBe(500);
    expect(text).not.toContain('gr_api_token');
    const [line] = await app.server.waitFor(/.*no such table.*\n/);
    expect(line).toContain(body.requestId);
    expect(line).not.toContain('parameters');
  });

  it('uses its public address for links, and secure cookies, behind a TLS proxy', async () => {
    const proxied = await startServer({ ...app.env, GREENROOM_PUBLIC_URL: 'https://greenroom.example.org' });
    const visitor = new Visitor(proxied.url);
    const { headers } = await visitor.submit('/sign-in', { email: admin.email, password: admin.password });
    const invited = await visitor.submit('/admin/users', { email: 'far@example.org', role: 'analyst' });
    await proxied.stop();
    expect(proxied.setupPath).toBeUndefined();
    expect(headers.get('Set-Cookie')).toMatch(/^__Host-greenroom-session=.*; Secure/);
    expect(headers.get('Strict-Transport-Security')).toMatch(/^max-age=/);
    expect(shownOnce(invited)).toMatch(/^https:\/\/greenroom\.example\.org\/invitations\//);
  });

  it('says so when its port is taken', async () => {
    const { port } = new URL(app.url);
    const { code, stderr } = await runCli(['serve'], { env: { ...app.env, PORT: port } });
    expect(code).toBe(2);
    expect(stderr).toContain(`Port ${port} on 127.0.0.1 is already in use.`);
  });

  it('finishes the request under way on SIGTERM, and exits with 0', async () => {
    const server = await startServer(app.env);
    const spare = connect(Number(new URL(server.url).port), '127.0.0.1');
    await once(spare, 'connect');
    const headers = { ...JSON_TYPE, Authorization: `Bearer ${admin.token}`, Expect: '100-continue' };
    const slow = request(`${server.url}/account/name`, { method: 'POST', headers });
    await once(slow, 'continue');
    const ended = server.stop();
    await once(spare, 'close');
    const [response] = await once(slow.end('{"name":"Saved while stopping"}'), 'response');
    expect([response.resume().statusCode, (await ended).code]).toEqual([303, 0]);
    expect((await admin.get('/api/v1/me')).body.name).toBe('Saved while stopping');
  });

  describe('its commands', () => {
    it('add a person to a new data folder, with no server', async () => {
      const env = { GREENROOM_DATA_DIR: join(app.dataDir, 'new/folder') };
      const { code, stdout } = await runCli(['user', 'add', 'a@example.org', '--role', 'curator'], { env });
      expect([code, stdout]).toEqual([
        0,
        expect.stringMatching(/^http:\/\/127\.0\.0\.1:3000\/invitations\/\S+\n$/),
      ]);
    });

    it('take a password from standard input, print a token alone, and print a reset link', async () => {
      const [email, password] = ['cli@example.org', ' spaces are kept '];
      await app.cli(['user', 'add', email, '--role', 'analyst', '--password-stdin'], `${password}\n`);
      expect((await new Visitor(app.url).submit('/sign-in', { email, password })).status).toBe(303);

      const { stdout, stderr } = await app.cli(['token', 'create', email]);
      expect([stdout, stderr]).toEqual([expect.stringMatching(/^\S+\n$/), '']);
      const me = await new Client(app.url, 0, email, password, stdout.trim()).get('/api/v1/me');
      expect(me.body).toEqual({ id: expect.any(Number), email, name: email, role: 'analyst' });

      const link = new URL((await app.cli(['user', 'reset', email])).stdout);
      expect((await app.anonymous.get(link.pathname)).text).toContain('Choose a new password');
    });

    it.each([
      ['user add a@example.org', /required option '--role/],
      ['user add a@example.org --role boss', /^“boss” is not a role\. Choose one of submitter/],
      ['user add nobody --role admin', /^“nobody” is not an e-mail address/],
      ['token create nobody@example.org', /^Nobody has the address/],
      ['sevre', /unknown command/],
    ])('refuse `%s` with exit code 2', async (command, message) => {
      expect(await app.cli(command.split(' '))).toEqual({
        code: 2,
        stdout: '',
        stderr: expect.stringMatching(message),
      });
    });
  });
});

describeWith(MARIADB_PROGRAMS, 'health', () => {
  it('is live but not ready while the database is down, and recovers', async () => {
    const mariadb = await startMariaDb();
    const app = await startGreenroom({ env: { DATABASE_URL: mariadb.url } });
    const health = () =>
      Promise.all(['/health/live', '/health'].map(async (path) => (await app.anonymous.get(path)).status));
    try {
      expect(await health()).toEqual([200, 200]);
      const admin = await app.as('admin');
      await mariadb.restart(async () => {
        expect(await health()).toEqual([200, 503]);
        expect((await admin.get('/api/v1/me')).status).toBe(503);
        expect((await admin.get('/account')).text).toContain('The database cannot be reached.');
      });
      expect(await health()).toEqual([200, 200]);
    } finally {
      await app.stop();
      await mariadb.stop();
    }
  });
});
