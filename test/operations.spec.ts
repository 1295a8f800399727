import 'reflect-metadata';
import { createHash } from 'node:crypto';
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it, jest } from '@jest/globals';
import Database from 'better-sqlite3';
import { createConnection } from 'mysql2/promise';
import { WorkflowStore } from '../modules/database/index.js';
import { JobService } from '../modules/jobs/index.js';
import { backUp, restore } from '../modules/operations/index.js';
import { Leftover } from '../modules/operations/retention/leftover.entity.js';
import { Leftovers } from '../modules/operations/retention/leftovers.service.js';
import { RetentionService } from '../modules/operations/retention/retention.service.js';
import { Settings } from '../modules/settings/index.js';
import { FetchedFiles } from '../modules/submissions/fetched-files.service.js';
import { SubmissionRepository } from '../modules/submissions/index.js';
import { UploadStore, UrlFetcher } from '../modules/uploads/index.js';
import { createContext } from '../src/context.js';
import { runCli } from './support/cli.js';
import {
  Client,
  describeOnEachBackend,
  type Greenroom,
  startGreenroom,
  startServer,
} from './support/greenroom.js';
import { describeWith } from './support/programs.js';
import { act, CLEAN_FILES, formOf, promote, settled, tidyRows, upload } from './support/submissions.js';
import { startTlsProxy, TLS_PROGRAMS } from './support/tls-proxy.js';

const METRICS_PASSWORD = 'made-up: metrics password';
const DAY_MS = 86_400_000;
/** All that a dump must escape. */
const TITLE = 'It\'s "5" \\n ? µ🐭 \u2028; --';

const pheno = (weight: number) => ({
  'pheno.csv': `id,weight,length\nS1,${weight},5e-324\nS2,NA,1.7976931348623157e308\nS3,0.30000000000000004,8.5\n`,
});
const setWeight = (value: number) => ({
  fixes: [{ type: 'set-value', trait: 'weight', sample: 'S1', value }],
});
const api = ({ id }: { id: number }, rest = '') => `/api/v1/submissions/${id}${rest}`;
const quiet = () => undefined;

async function stateOf(client: Client, submission: { id: number }) {
  const { state, revision } = (await client.get(api(submission))).body;
  const rows = tidyRows((await client.get(api(submission, '/export?format=tidy'))).text);
  return {
    state,
    revision,
    weight: Number(rows.find((row) => row.trait === 'weight' && row.sample === 'S1')?.value),
  };
}

describeOnEachBackend('operating', (backend) => {
  const root = mkdtempSync(join(tmpdir(), 'greenroom-operations-'));
  const backup = join(root, 'backup');
  let app: Greenroom;
  let [submitter, curator] = [] as Client[] as [Client, Client];
  let [promoted, withdrawn, edited, replaced] = [] as any[];

  const replaceFile = async (submission: { id: number }, weight: number) => {
    const { revision } = (await submitter.get(api(submission))).body;
    return settled(
      submitter,
      await submitter.post(api(submission, '/files'), formOf({ revision }, pheno(weight))),
    );
  };
  const emptyTarget = async (name: string) => ({
    GREENROOM_DATA_DIR: join(root, name),
    DATABASE_URL: await app.mariadb?.createDatabase(),
    PORT: '0',
  });
  const scrape = (password: string) =>
    app.anonymous.request('GET', '/metrics', undefined, {
      Authorization: `Basic ${btoa(`prometheus:${password}`)}`,
    });

  /** Keeps any promotion running until the function that it gives is called. */
  async function blockPromotions() {
    if (!app.mariadb) {
      const main = new Database(join(app.dataDir, 'main.sqlite')).exec('BEGIN IMMEDIATE');
      return () => void main.close();
    }
    const connection = await createConnection(app.mariadb.url);
    await connection.query('START TRANSACTION');
    await connection.query('SELECT * FROM Counter FOR UPDATE');
    return () => connection.destroy();
  }

  beforeAll(async () => {
    const env = { GREENROOM_METRICS_PASSWORD: METRICS_PASSWORD, GREENROOM_RETENSION_DAYS: '1' };
    app = await startGreenroom({ backend, env });
    [submitter, curator] = [await app.as('submitter'), await app.as('curator')];
    promoted = await promote(
      submitter,
      curator,
      await upload(submitter, { ...CLEAN_FILES, ...pheno(1) }, { title: TITLE }),
    );
    withdrawn = await act(submitter, await upload(submitter), 'submit');
    [edited, replaced] = [await upload(submitter), await upload(submitter)];
  });

  afterAll(async () => {
    await app.stop();
    rmSync(root, { recursive: true });
  });

  it('logs a job’s own lines under its id, warns of a misspelt setting, and leaves out the framework’s chatter', async () => {
    const runner = app.worker ?? app.server;
    const [line] = await runner.waitFor(/.*Added 5 rows to PublishData.*\n/);
    expect(JSON.parse(line)).toMatchObject({
      level: 'info',
      jobId: 2,
      job: 'promote',
      submissionId: promoted.id,
    });
    for (const { output } of [runner, app.server]) {
      expect(output.stderr).toContain('Did you mean GREENROOM_RETENTION_DAYS?');
      expect(output.stderr).not.toMatch(/Mapped \{|dependencies initialized/);
    }
  });

  it('gives metrics of jobs that ran in other processes, to a scraper with the password', async () => {
    expect([(await app.anonymous.get('/metrics')).status, (await scrape('wrong')).status]).toEqual([
      401, 401,
    ]);
    const { text, headers } = await scrape(METRICS_PASSWORD);
    expect(headers.get('Content-Type')).toMatch(/^text\/plain;.* version=0\.0\.4/);
    expect(text.split('\n')).toEqual(
      expect.arrayContaining([
        'greenroom_jobs{type="stage",state="queued"} 0',
        'greenroom_jobs_ended_total{type="stage",state="succeeded"} 4',
        'greenroom_job_duration_seconds_count{type="promote"} 1',
        'greenroom_job_wait_seconds_bucket{le="3600",type="stage"} 4',
        'greenroom_submissions{state="draft"} 2',
      ]),
    );
  });

  it('reports what readiness depends on', async () => {
    const checks = { workflow: 'ok', main: 'ok', dataFolder: 'ok', ...(app.redis && { redis: 'ok' }) };
    expect((await app.anonymous.get('/health')).body).toEqual({ status: 'ok', checks });
    renameSync(app.dataDir, `${app.dataDir}-away`);
    const without = await app.anonymous.get('/health');
    renameSync(`${app.dataDir}-away`, app.dataDir);
    expect([without.status, without.body.checks]).toEqual([503, { ...checks, dataFolder: 'down' }]);
    let degraded;
    await app.redis?.restart(async () => (degraded = (await app.anonymous.get('/health')).body));
    expect(degraded).toEqual(app.redis && { status: 'degraded', checks: { ...checks, redis: 'down' } });
  });

  it('restores the instant of a backup, whatever went on before and after it', async () => {
    const promoting = await act(
      submitter,
      await upload(submitter, CLEAN_FILES, { species: promoted.species, population: promoted.population }),
      'submit',
    );
    const weights = new Map<number, number>();
    const stop = new AbortController();
    const editing = (async () => {
      for (let weight = 100; !stop.signal.aborted; weight++) {
        weights.set((await act(submitter, edited, 'fixes', setWeight(weight))).revision, weight);
        await sleep(50);
      }
    })();
    const unblock = await blockPromotions();
    const { job } = (
      await curator.post(api(promoting, '/approve'), { revision: promoting.revision, confirmNew: true })
    ).body;
    while ((await curator.get(`/api/v1/jobs/${job.id}`)).body.state === 'queued') await sleep(50);
    expect((await scrape(METRICS_PASSWORD)).text).toContain(
      'greenroom_jobs{type="promote",state="running"} 1',
    );

    let [acknowledged, atSnapshot] = [0, {}];
    const { faults } = await backUp(new Settings(app.env), backup, async (step) => {
      if (step === 'Taking the snapshot') {
        await replaceFile(replaced, 2);
        atSnapshot = await stateOf(submitter, replaced);
        acknowledged = Math.max(...weights.keys());
      } else if (step === 'Copying what changed meanwhile') {
        unblock();
        await curator.waitForJob(job.id);
        await replaceFile(replaced, 3);
        await act(submitter, withdrawn, 'withdraw');
        await act(submitter, withdrawn, 'fixes', setWeight(4));
      }
    }).finally(() => stop.abort());
    await editing;
    expect(faults).toEqual([]);

    const env = await emptyTarget('restored');
    expect(await runCli(['restore', backup], { env })).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Restored/),
    });
    const server = await startServer(env);
    try {
      const again = ({ id, email, password, token }: Client) =>
        new Client(server.url, id, email, password, token);
      const owner = again(submitter);
      expect((await again(curator).waitForJob(job.id)).state).toBe('succeeded');
      expect((await stateOf(owner, promoting)).state).toBe('promoted');
      expect(await stateOf(owner, withdrawn)).toEqual({
        state: 'in-review',
        revision: withdrawn.revision,
        weight: 21.5,
      });
      expect(await stateOf(owner, replaced)).toEqual(atSnapshot);
      // The next round of review is compared with the digests of the last.
      const reopened = await act(owner, await act(owner, withdrawn, 'withdraw'), 'fixes', setWeight(5));
      await act(owner, reopened, 'submit');
      expect((await again(curator).get(api(withdrawn, '/review'))).body.changes.data).toMatchObject([
        { changed: { examples: [{ name: 'weight' }] } },
      ]);
      const { revision, weight } = await stateOf(owner, edited);
      expect(revision).toBeGreaterThanOrEqual(acknowledged);
      expect(weight).toBe(weights.get(revision));
      const exported = `/api/v1/species/${promoted.species}/populations/${promoted.population}/phenotypes/export?format=tidy`;
      expect(tidyRows((await owner.get(exported)).text)).toHaveLength(10);
      expect((await owner.get(exported)).text).toBe((await submitter.get(exported)).text);
      expect((await owner.get(api(promoted))).body).toEqual((await submitter.get(api(promoted))).body);
      // Reading again needs the uploads that it had before.
      const form = formOf({ revision: (await stateOf(owner, replaced)).revision }, pheno(9));
      expect((await settled(owner, await owner.post(api(replaced, '/files'), form))).errors).toBe(0);
    } finally {
      await server.stop();
    }

    const tamper = async (file: string, sql: string) => {
      if (app.mariadb) {
        await app.mariadb.query(sql, [], env.DATABASE_URL);
        return;
      }
      const database = new Database(join(env.GREENROOM_DATA_DIR, file));
      try {
        database.exec(sql);
      } finally {
        database.close();
      }
    };
    await expect(tamper('workflow.sqlite', 'DELETE FROM gr_event')).rejects.toMatchObject({
      message: expect.stringMatching(/append-only/),
    });
    await tamper('main.sqlite', 'UPDATE PublishData SET value = 21.6 WHERE value = 21.5');
    const { code, stdout } = await runCli(['verify', '--json'], { env });
    expect([code, JSON.parse(stdout).submissions]).toMatchObject([
      1,
      [
        { status: 'intact' },
        { submission: promoting.id, differences: { examples: [{ promoted: 21.5, found: 21.6 }] } },
      ],
    ]);
  });

  it('refuses a target that is not empty, and a damaged backup', async () => {
    const target = await emptyTarget('refused');
    const restoring = (folder: string, env: Record<string, string | undefined> = target) =>
      restore(new Settings(env), folder, quiet);
    await expect(backUp(new Settings(app.env), backup, quiet)).rejects.toThrow(/is not empty/);
    await expect(backUp(new Settings(target), join(root, 'none'), quiet)).rejects.toThrow(/no installation/);
    await expect(restoring(backup, app.env)).rejects.toThrow(/data folder .* is not empty/);
    await expect(restoring(root)).rejects.toThrow(/a backup that finished/);

    const damaged = join(root, 'damaged');
    cpSync(backup, damaged, { recursive: true });
    const manifest = JSON.parse(readFileSync(join(damaged, 'manifest.json'), 'utf8'));
    appendFileSync(join(damaged, manifest.files[0].path), '.');
    rmSync(join(damaged, manifest.files.at(-1).path));
    await expect(restoring(damaged)).rejects.toThrow(/damaged: \S+ has changed and uploads\S+ is missing/);
    writeFileSync(
      join(damaged, 'manifest.json'),
      JSON.stringify({ ...manifest, files: manifest.files.slice(1, -1) }),
    );
    await expect(restoring(damaged)).rejects.toThrow(/manifest.json has changed/);
    expect(existsSync(target.GREENROOM_DATA_DIR)).toBe(false);
  });

  if (backend === 'mariadb') {
    it('restores only into an empty MariaDB', async () => {
      const GREENROOM_DATA_DIR = join(root, 'unused');
      await expect(restore(new Settings({ ...app.env, GREENROOM_DATA_DIR }), backup, quiet)).rejects.toThrow(
        /database is not empty/,
      );
      await expect(restore(new Settings({ GREENROOM_DATA_DIR }), backup, quiet)).rejects.toThrow(
        /Set DATABASE_URL/,
      );
    });
  } else {
    it('backs up and verifies from the command line', async () => {
      const [backedUp, verified, unpromoted] = await Promise.all([
        app.cli(['backup', join(root, 'second')]),
        app.cli(['verify', '--submission', String(promoted.id)]),
        app.cli(['verify', '--submission', String(edited.id)]),
      ]);
      expect(backedUp).toMatchObject({ code: 0, stdout: expect.stringMatching(/^Backed up/) });
      expect(verified).toMatchObject({
        code: 0,
        stdout: `Submission ${promoted.id}: intact (9 rows)\nChecked 1 promotion: none altered.\n`,
      });
      expect(unpromoted).toMatchObject({ code: 2, stderr: expect.stringMatching(/has not been promoted/) });
    });

    describeWith(TLS_PROGRAMS, 'behind a TLS proxy', () => {
      it('signs in with secure cookies, keeps to the public address, and knows the visitor’s', async () => {
        const proxy = await startTlsProxy();
        const server = await startServer({
          ...app.env,
          GREENROOM_PUBLIC_URL: proxy.url,
          GREENROOM_TRUSTED_PROXIES: '1',
        });
        proxy.upstream = server.url;
        try {
          const cookies = (answer: typeof page) =>
            answer.headers['set-cookie']!.map((cookie) => cookie.split(';')[0]).join('; ');
          const page = await proxy.ask('/sign-in');
          const _csrf = /name="csrf-token" content="([^"]+)"/.exec(page.text)![1]!;
          const signedIn = await proxy.ask(
            '/sign-in',
            { Cookie: cookies(page), Origin: proxy.url, 'Content-Type': 'application/x-www-form-urlencoded' },
            new URLSearchParams({ email: submitter.email, password: submitter.password, _csrf }).toString(),
          );
          expect(signedIn.headers).toMatchObject({
            location: expect.stringMatching(/^\//),
            'set-cookie': expect.arrayContaining([
              expect.stringMatching(/^__Host-greenroom-session=.*; Secure/),
            ]),
            'strict-transport-security': expect.stringMatching(/^max-age=/),
          });
          const me = await proxy.ask('/api/v1/me', {
            Cookie: cookies(signedIn),
            'X-Forwarded-For': '127.0.0.9',
          });
          expect(JSON.parse(me.text).email).toBe(submitter.email);
          const [line] = await server.waitFor(new RegExp(`.*${String(me.headers['x-request-id'])}.*\n`));
          expect(JSON.parse(line).req.ip).toBe('127.0.0.2');
          const headers = { Authorization: `Bearer ${submitter.token}`, 'Content-Type': 'application/json' };
          const link = await proxy.ask(api(withdrawn, '/preview-links'), headers, '{}');
          expect(JSON.parse(link.text).url).toMatch(`${proxy.url}/`);
        } finally {
          await server.stop();
          await proxy.stop();
        }
      });
    });
  }

  it('clears an abandoned draft once, after a warning and a grace period that activity resets', async () => {
    const comment = { trait: 'weight', text: 'Weighed twice?' };
    expect((await submitter.post(api(replaced, '/threads'), comment)).status).toBe(201);
    const open = (env: object) =>
      createContext(new Settings({ ...app.env, GREENROOM_LOG_LEVEL: 'error', ...env }));
    const retaining = { GREENROOM_RETENTION_DAYS: '30', GREENROOM_RETENTION_GRACE_DAYS: '7' };
    const [off, ...servers] = [await open({}), await open(retaining), await open(retaining)];
    const now = Date.now.bind(Date);
    async function sweepIn(days: number, contexts = servers) {
      const clock = jest.spyOn(Date, 'now').mockImplementation(() => now() + days * DAY_MS);
      await Promise.all(contexts.map((context) => context.get(RetentionService).sweep())).finally(() =>
        clock.mockRestore(),
      );
      const { notifications } = (await submitter.get('/api/v1/notifications')).body;
      const about = ({ id }: { id: number }) =>
        notifications.flatMap(
          (each: any) =>
            (each.submissionId === id && /(will be|has been) cleared/.exec(each.text)?.[1]) || [],
        );
      return [replaced, edited, withdrawn, promoted].map((each) => about(each).reverse().join(', '));
    }
    const isKept = (content: string | Buffer) => {
      const sha256 = createHash('sha256').update(content).digest('hex');
      return existsSync(join(app.dataDir, 'uploads', sha256.slice(0, 2), sha256));
    };

    try {
      expect(await sweepIn(1000, [off])).toEqual(['', '', '', '']);
      expect(await sweepIn(29)).toEqual(['', '', '', '']);
      expect(await sweepIn(31)).toEqual(['will be', 'will be', '', '']);
      expect(await sweepIn(37)).toEqual(['will be', 'will be', '', '']);
      const clock = jest.spyOn(Date, 'now').mockImplementation(() => now() + 37 * DAY_MS);
      await off
        .get(SubmissionRepository)
        .lock(edited.id, (locked) => locked.update({}))
        .finally(() => clock.mockRestore());
      expect(await sweepIn(39)).toEqual(['will be, has been', 'will be', '', '']);
      expect(await sweepIn(70)).toEqual(['will be, has been', 'will be, will be', '', '']);
    } finally {
      for (const context of [off, ...servers]) await context.close();
    }

    expect(readdirSync(join(app.dataDir, 'staging', String(replaced.id)))).toEqual([]);
    expect([pheno(2)['pheno.csv'], pheno(3)['pheno.csv'], CLEAN_FILES['pheno.csv']!].map(isKept)).toEqual([
      false,
      false,
      true,
    ]);
    const { text: cleared } = await submitter.get(`/submissions/${replaced.id}`);
    expect(cleared).toContain('This draft has been cleared');
    expect(cleared).not.toMatch(/files are kept|Read the files again/);
    for (const tab of ['/files', '/conversation'])
      expect([tab, (await submitter.get(`/submissions/${replaced.id}${tab}`)).status]).toEqual([tab, 200]);
    expect((await submitter.get(`/submissions/${replaced.id}/conversation`)).text).toMatch(
      /uploaded.*were removed|were removed.*uploaded/s,
    );
    const { revision } = (await submitter.get(api(replaced))).body;
    await settled(
      submitter,
      await submitter.post(api(replaced, '/files'), formOf({ revision }, CLEAN_FILES)),
    );
    expect(await stateOf(submitter, replaced)).toMatchObject({ state: 'draft', weight: 21.5 });
  });

  it('keeps a fetched file whose content retention is removing at that moment', async () => {
    const context = await createContext(new Settings({ ...app.env, GREENROOM_LOG_LEVEL: 'error' }));
    const uploads = context.get(UploadStore);
    const arrive = () => uploads.receive('fetched.csv', Readable.from(['id,weight\nS1,4\n']));
    const earlier = await arrive();
    await uploads.keep([earlier]);
    await context
      .get(WorkflowStore)
      .transaction((transaction) => transaction.insert(Leftover, { kind: 'uploads', name: earlier.sha256 }));

    let removal: Promise<void> | undefined;
    const keep = uploads.keep.bind(uploads);
    jest.spyOn(context.get(UrlFetcher), 'fetch').mockImplementation(arrive);
    jest.spyOn(context.get(JobService), 'holds').mockResolvedValue(true);
    jest.spyOn(uploads, 'keep').mockImplementation(async (files) => {
      await keep(files);
      removal = context.get(Leftovers).remove();
      // The removal gets its chance, unless a lock makes it wait.
      await Promise.race([removal, sleep(300)]);
    });
    try {
      const submission = await context.get(SubmissionRepository).find(withdrawn.id);
      const job = { id: 0, attempt: 1, progress: quiet, log: quiet };
      const fetchFile = await context.get(FetchedFiles).fetcherFor(submission!, job);
      const fetched = await fetchFile('https://files.example.org/fetched.csv');
      await removal;
      expect(fetched).toMatchObject({ path: uploads.pathOf(earlier.sha256) });
      expect(existsSync(uploads.pathOf(earlier.sha256))).toBe(true);
    } finally {
      await context.close();
    }
  });

  it('still backs up a data folder that has lost a file, and says which', async () => {
    rmSync(join(app.dataDir, 'staging', String(edited.id)), { recursive: true });
    const { faults } = await backUp(new Settings(app.env), join(root, 'incomplete'), quiet);
    expect(faults).toEqual([expect.stringMatching(`^staging/${edited.id}/.* is missing`)]);
  });
});
