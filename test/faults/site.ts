import { randomUUID } from 'node:crypto';
import { mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isAlive } from '../jobs/probing.js';
import { type CliProcess, type Env, spawnCli } from '../support/cli.js';
import { type Backend, Client, startGreenroom, startServer } from '../support/greenroom.js';
import { freePort } from '../support/private-server.js';
import { storeSql } from '../support/sql.js';
import { until } from '../support/until.js';
import type { Moment, Note } from './tripwire.js';

export type Site = Awaited<ReturnType<typeof startSite>>;

const SEVERAL_MACHINES = { GREENROOM_LEASE_SECONDS: '5', GREENROOM_STAGING_JOURNAL: 'delete' };

/**
 * An installation with the tripwire in every process. On SQLite it is one server, whose lease is too long to wait
 * for. On MariaDB it is two servers and two workers: the submitter uses one server, and the curator the other.
 */
export async function startSite(backend: Backend, tripwire: Env) {
  const folder = mkdtempSync(join(tmpdir(), 'greenroom-faults-'));
  writeFileSync(join(folder, 'notes'), '');

  const app = await startGreenroom({
    backend,
    env: {
      ...tripwire,
      FAULT_FOLDER: folder,
      PORT: String(await freePort()),
      GREENROOM_JOB_CONCURRENCY: '4',
      ...(backend === 'mariadb' ? SEVERAL_MACHINES : { GREENROOM_LEASE_SECONDS: '3600' }),
    },
  });

  async function startWorker() {
    const worker = spawnCli(['worker'], { env: app.env });
    await worker.waitFor(/ready for jobs/);
    return worker;
  }
  /** Each process, with the way to start its successor. */
  const members = new Map<CliProcess, () => Promise<CliProcess>>([[app.server, () => startServer(app.env)]]);
  let otherUrl = app.url;
  if (app.worker) {
    const env = { ...app.env, PORT: String(await freePort()) };
    const [server, worker] = await Promise.all([startServer(env), startWorker()]);
    members
      .set(server, () => startServer(env))
      .set(worker, startWorker)
      .set(app.worker, startWorker);
    otherUrl = server.url;
  }
  const elsewhere = ({ id, email, password, token }: Client) =>
    new Client(otherUrl, id, email, password, token);

  const notes = () =>
    readFileSync(join(folder, 'notes'), 'utf8')
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line) as Note);

  /** Runs `start`, and waits until a process stands still at that moment of the work. */
  async function holdAt<Started>(moment: Moment, start: () => Promise<Started>) {
    const name = randomUUID();
    writeFileSync(join(folder, name), JSON.stringify({ name, moment }));
    renameSync(join(folder, name), join(folder, 'armed'));
    const started = start();
    // A request is cut off if its server is killed.
    started.catch(() => undefined);
    const sprung = await until(() => notes().find(({ trap }) => trap === name));
    const member = [...members.keys()].find(({ child }) => [sprung.pid, sprung.parent].includes(child.pid!));
    if (!member) throw new Error(`Process ${sprung.pid} is none of this site's.`);
    const isEnd = ({ event, job, attempt }: Note) =>
      event === 'ended' && job === sprung.job && attempt === sprung.attempt;
    return {
      ...sprung,
      started,
      /** The server or worker that is held, or whose job is. */
      member,
      release: () => rmSync(join(folder, name)),
      handlerEnded: () => until(() => notes().find(isEnd)),
      gone: () => until(() => !isAlive(sprung.pid)),
    };
  }

  return {
    app,
    submitter: await app.as('submitter'),
    curator: elsewhere(await app.as('curator')),
    elsewhere,
    otherUrl,
    holdAt,
    /** How many steps the latest job took. */
    lastSpan: () => notes().findLast(({ event }) => event === 'ended')!.steps,

    /** Ends a server or worker and starts another in its place, as a service manager would. Gives its exit code. */
    async replace(member: CliProcess, signal: NodeJS.Signals) {
      const start = members.get(member)!;
      const { code } = await member.stop(signal);
      members.delete(member);
      members.set(await start(), start);
      return code;
    },

    select: (store: 'main' | 'workflow', sql: string, ...values: unknown[]) =>
      storeSql(app, store, sql, ...values),

    async stop() {
      await Promise.all([...members.keys()].map((member) => member.stop('SIGKILL')));
      await app.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
