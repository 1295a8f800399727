import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe } from '@jest/globals';
import { type Env, runCli, spawnCli } from './cli.js';
import { Client, Http, shownOnce, Visitor } from './client.js';
import { type MariaDb, MARIADB_PROGRAMS, startMariaDb } from './mariadb.js';
import { describeWith } from './programs.js';
import { type Redis, REDIS_PROGRAMS, startRedis } from './redis.js';

export { Client, Http, type Reply, Visitor } from './client.js';

export type Backend = 'sqlite' | 'mariadb';
export type Role = 'submitter' | 'curator' | 'analyst' | 'admin';
export type Greenroom = Awaited<ReturnType<typeof startGreenroom>>;

const PASSWORD = 'made-up test password';
const FIRST_ADMIN = 'admin@example.org';

/** One `greenroom serve` process. Its links are given as paths, whatever the public URL. */
export async function startServer(env: Env, within?: string[]) {
  const server = spawnCli(['serve'], { env, within });
  const url = (await server.waitFor(/listening on (\S+)\n/))[1]!;
  return { ...server, url, setupPath: /\/setup\/\S+/.exec(server.output.stdout)?.[0] };
}

/** Makes people through the product's own pages, which is far quicker than a command for each. */
function people(url: string, setupPath: string | undefined, env: Env) {
  const clients = new Map<string, Promise<Client>>();

  async function enter(email: string, path: string) {
    const visitor = new Visitor(url);
    const entered = await visitor.submit(path, { email, password: PASSWORD });
    if (entered.status !== 303) throw new Error(`${email} could not sign in:\n${entered.text}`);
    const token = shownOnce(await visitor.submit('/account/tokens', { tokenName: 'Tests' }));
    return new Client(url, (await visitor.get('/api/v1/me')).body.id, email, PASSWORD, token);
  }

  async function create(email: string, role: Role) {
    if (email !== FIRST_ADMIN) {
      const invited = await (await as('admin')).submit('/admin/users', { email, role });
      // A data folder from an earlier start has the person already.
      return enter(email, invited.status === 409 ? '/sign-in' : new URL(shownOnce(invited)).pathname);
    }
    if (setupPath && (await new Http(url).get(setupPath)).status === 200) return enter(email, setupPath);
    await runCli(['user', 'add', email, '--role', 'admin', '--password-stdin'], { env, input: PASSWORD });
    return enter(email, '/sign-in');
  }

  /** `as('curator')` or `as('second@example.org', 'curator')`. The same name gives the same person. */
  function as(who: string, role: Role = 'submitter'): Promise<Client> {
    const email = who.includes('@') ? who : `${who}@example.org`;
    if (!clients.has(email)) clients.set(email, create(email, email === who ? role : (who as Role)));
    return clients.get(email)!;
  }
  return as;
}

/** The built product as real processes, on a new data folder. With 'mariadb' it has Redis and a worker too. */
export async function startGreenroom({
  backend = 'sqlite',
  env: given,
  within,
}: { backend?: Backend; env?: Env; within?: string[] } = {}) {
  const folder = await mkdtemp(join(tmpdir(), 'greenroom-test-'));
  const dataDir = given?.GREENROOM_DATA_DIR ?? join(folder, 'data');
  const running: { stop: () => Promise<unknown> }[] = [];
  function track<Part extends (typeof running)[number]>(part: Part) {
    running.unshift(part);
    return part;
  }
  async function stop() {
    for (const part of running.splice(0)) await part.stop();
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }

  try {
    const mariadb: MariaDb | undefined = backend === 'mariadb' ? track(await startMariaDb()) : undefined;
    const redis: Redis | undefined = mariadb && track(await startRedis());
    const env: Record<string, string> = {
      GREENROOM_DATA_DIR: dataDir,
      PORT: '0',
      ...(mariadb && redis && { DATABASE_URL: mariadb.url, REDIS_URL: redis.url }),
      ...given,
    };
    const worker = redis && track(spawnCli(['worker'], { env }));
    const server = track(await startServer(env, within));
    return {
      url: server.url,
      env,
      dataDir,
      server,
      worker,
      mariadb,
      redis,
      as: people(server.url, server.setupPath, env),
      anonymous: new Http(server.url),
      cli: (args: string[], input?: string) => runCli(args, { env, input }),
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

export function describeOnEachBackend(name: string, suite: (backend: Backend) => void) {
  describe(`${name}, on SQLite`, () => suite('sqlite'));
  describeWith([...MARIADB_PROGRAMS, ...REDIS_PROGRAMS], `${name}, on MariaDB and Redis`, () =>
    suite('mariadb'),
  );
}
