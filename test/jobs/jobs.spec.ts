import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { type CliProcess, type Env, spawnCli } from '../support/cli.js';
import {
  type Client,
  describeOnEachBackend,
  type Greenroom,
  startGreenroom,
  startServer,
} from '../support/greenroom.js';
import { freePort } from '../support/private-server.js';
import { workflowSql } from '../support/sql.js';
import { until } from '../support/until.js';
import type { Probe } from './probe.js';
import { isAlive, startProbe, useProbe } from './probing.js';

const probeEnv = useProbe();

describeOnEachBackend('Jobs', (backend) => {
  let app: Greenroom;
  let owner: Client;
  /** The process that runs jobs: the server, or with Redis the worker. */
  let supervisor: CliProcess;

  const start = (probe?: Omit<Probe, 'trace'>, request?: object) => startProbe(app, owner, probe, request);
  async function restartSupervisor(more: Env = {}) {
    const env = { ...app.env, ...more };
    supervisor = app.redis ? spawnCli(['worker'], { env }) : await startServer(env);
  }

  beforeAll(async () => {
    const env = {
      ...probeEnv,
      NODE_OPTIONS: '--max-old-space-size=200',
      PORT: String(await freePort()),
    };
    app = await startGreenroom({ backend, env });
    owner = await app.as('submitter');
    supervisor = app.worker ?? app.server;
  });
  afterAll(async () => {
    await supervisor.stop();
    await app.stop();
  });

  it('shows progress from synchronous code to those who may see it, and then success', async () => {
    const job = await start({ blocks: true }, { title: 'Shared', cancellable: false, submissionId: 7 });
    await job.running();
    const status = { id: job.id, state: 'running', progress: 0.5, activity: 'Counting mice', error: null };
    expect(await job.status()).toEqual(status);

    const [curator, analyst] = [await app.as('curator'), await app.as('analyst')];
    expect((await curator.get(`/api/v1/jobs/${job.id}`)).body).toEqual(status);
    expect((await analyst.get(`/api/v1/jobs/${job.id}`)).status).toBe(404);
    expect((await job.cancel(analyst)).status).toBe(404);
    expect((await job.cancel(curator)).status).toBe(403);
    expect((await job.cancel()).body).toMatchObject({
      status: 409,
      detail: expect.stringContaining('cannot be cancelled'),
    });

    job.release();
    expect(await job.ended()).toMatchObject({ state: 'succeeded', progress: 1, error: null });
    expect(job.events()).toEqual(['run', 'done']);
    expect(await job.row()).toMatchObject({ log: 'Opened the file\n', submissionId: 7, attempt: 1 });
    expect((await job.cancel()).body.detail).toBe('This job has already succeeded.');
  });

  it('keeps no job from a transaction that rolled back, or for a name with no handler', async () => {
    const count = () => workflowSql(app, 'SELECT count(*) AS jobs FROM gr_job');
    const before = await count();
    expect((await start({}, { rollsBack: true })).reply.status).toBe(409);
    expect((await start({}, { name: 'unheard-of' })).reply.status).toBe(500);
    expect(await count()).toEqual(before);
  });

  it('makes jobs beyond the limit wait, and cancels both waiting and running ones', async () => {
    const first = await start({ blocks: true, startsProgram: true });
    const second = await start({ blocks: true, recovery: 'finds-it-done' });
    const [{ pid, program }] = await Promise.all([first.running(), second.running()]);
    const third = await start();
    expect((await third.status()).state).toBe('queued');

    expect(await third.cancel()).toMatchObject({ status: 202, body: { state: 'cancelled' } });
    await first.cancel(await app.as('admin'));
    await second.cancel();
    expect(await first.ended()).toMatchObject({
      state: 'cancelled',
      error: 'Cancelled by admin@example.org.',
    });
    expect(isAlive(pid)).toBe(false);
    await until(() => !isAlive(program));
    expect(await second.ended()).toMatchObject({ state: 'succeeded', error: null });
    expect(first.events()).toEqual(['run', 'recover cancelled']);
    expect(third.events()).toEqual(['recover cancelled']);
    expect((await first.cancel()).status).toBe(202);
  });

  it('fails at once, in plain words, on a refusal, a bug or a lack of room', async () => {
    const cases = [
      ['refusal', /^The file <b>pheno.csv<\/b> is gone\.$/, /is gone/],
      ['bug', /^Greenroom met an error/, /TypeError: a slip in the handler\n\s+at /],
      ['memory', /ran out of memory/, /heap out of memory/],
      ['full-disk', /disk is full/, /ENOSPC/],
    ] as const;
    // Only Linux has /dev/full.
    const possible = cases.filter(([fault]) => fault !== 'full-disk' || process.platform === 'linux');
    await Promise.all(
      possible.map(async ([fault, error, log]) => {
        const job = await start({ fault });
        expect(await job.ended()).toMatchObject({ state: 'failed', error: expect.stringMatching(error) });
        expect((await job.row()).log).toMatch(log);
        expect(job.events()).toEqual(['run', 'recover failed']);
      }),
    );
    await supervisor.waitFor(/"jobId":\d+.*a slip in the handler/);
  });

  it('retries a process that died or lost the database, and gives up after three attempts', async () => {
    const doomed = await start({ fault: 'death' });
    const lucky = await start({ fault: 'one-disconnection' });
    expect(await doomed.ended()).toMatchObject({
      state: 'failed',
      error: expect.stringMatching(/process died.*tried 3 times/),
    });
    expect(doomed.events()).toEqual(['run', 'run', 'run', 'recover failed']);
    expect((await lucky.ended()).state).toBe('succeeded');
    expect(lucky.events()).toEqual(['run', 'run', 'done']);
  });

  it('does not end a job until its handler has recovered, and meanwhile says why and tries less and less often', async () => {
    const job = await start({ fault: 'refusal', recovery: 'throws-until-released' });
    const admin = await app.as('admin');
    for (const [before, seconds] of [30, 60, 120].entries()) {
      const since = before === 0 ? (await job.row()).createdAt : Date.now();
      if (before > 0) await job.expireLease();
      await until(async () => (await job.row()).failedRecoveries > before);
      expect((await job.row()).leaseUntil - since).toBeGreaterThanOrEqual(seconds * 1000);
    }
    expect(await job.status()).toMatchObject({
      state: 'running',
      error: null,
      activity: expect.stringContaining('ask an administrator'),
    });
    expect((await job.row()).log.match(/not yet/g)).toHaveLength(1);
    expect((await admin.get('/metrics')).text).toContain('\ngreenroom_stuck_jobs 1\n');

    job.release();
    await job.expireLease();
    expect(await job.ended()).toMatchObject({ state: 'failed', error: expect.stringContaining('is gone') });
    expect(job.events()).toEqual(['run', ...Array(4).fill('recover failed')]);
    expect((await admin.get('/metrics')).text).toContain('\ngreenroom_stuck_jobs 0\n');
  });

  it('logs which request queued a job, and the job’s later lines under no request', async () => {
    const job = await start();
    const lineOf = async (from: CliProcess, message: string) =>
      JSON.parse((await from.waitFor(new RegExp(`^(?=.*"jobId":${job.id}\\b).*${message}.*\n`, 'm')))[0]);
    expect(await lineOf(supervisor, 'Job succeeded')).not.toHaveProperty('req');
    expect(await lineOf(supervisor, 'Opened the file')).toMatchObject({ job: 'probe', attempt: 1 });
    expect((await lineOf(app.server, 'Job queued')).req.id).toBe(job.reply.headers.get('X-Request-Id'));
  });

  it('fences out an attempt that has lost its job, and kills its process', async () => {
    const [finishing, stuck] = [await start({ blocks: true }), await start({ blocks: true })];
    const [, { pid }] = await Promise.all([finishing.running(), stuck.running()]);
    const takeOver = "UPDATE gr_job SET attempt = 2, activity = 'Elsewhere' WHERE id IN (?, ?)";
    supervisor.child.kill('SIGSTOP');
    try {
      await workflowSql(app, takeOver, finishing.id, stuck.id);
      finishing.release();
      await until(() => finishing.events().length === 2);
    } finally {
      supervisor.child.kill('SIGCONT');
    }
    await supervisor.waitFor(/Lost the lease[^]*Lost the lease/);
    expect(finishing.events()).toEqual(['run', 'fenced']);
    expect(isAlive(pid)).toBe(false);
    for (const job of [finishing, stuck]) {
      expect(await job.status()).toMatchObject({ state: 'running', activity: 'Elsewhere' });
      await job.cancel();
      await job.expireLease();
    }
    expect((await stuck.ended()).state).toBe('cancelled');
  });

  if (backend === 'mariadb') {
    it('takes jobs while Redis is down, and runs each once after it comes back empty', async () => {
      const running = await start({ blocks: true });
      await running.running();
      let queued!: typeof running;
      await app.redis!.restart(async () => {
        queued = await start();
        expect((await queued.status()).state).toBe('queued');
      });
      expect((await queued.ended()).state).toBe('succeeded');

      const connection = new Redis(app.redis!.url);
      const queue = new Queue('greenroom', { connection });
      for (const { id } of [running, queued]) await queue.add('run', { id });
      await until(async () => (await queue.getJobCountByTypes('waiting', 'active')) === 0);
      connection.disconnect();

      running.release();
      expect((await running.ended()).state).toBe('succeeded');
      expect([...running.events(), ...queued.events()]).toEqual(['run', 'done', 'run', 'done']);
    });

    it('runs a job again that needed MariaDB while it was down', async () => {
      const job = await start({ blocks: true });
      const { pid } = await job.running();
      await app.mariadb!.restart(async () => {
        job.release();
        await until(() => !isAlive(pid));
      });
      expect((await job.ended()).state).toBe('succeeded');
      expect(job.events()).toEqual(['run', 'run', 'done']);
      expect((await job.row()).log).toContain('connection to the database was lost');
    });
  } else {
    it('explains that a worker needs Redis', async () => {
      expect(await app.cli(['worker'])).toMatchObject({
        code: 2,
        stderr: expect.stringContaining('set REDIS_URL'),
      });
    });
  }

  it('survives a killed supervisor, and then one that is told to stop', async () => {
    const job = await start({ blocks: true, startsProgram: true });
    const { pid, program } = await job.running();
    await supervisor.stop('SIGKILL');
    await until(() => !isAlive(pid) && !isAlive(program));

    await restartSupervisor({ GREENROOM_LEASE_SECONDS: '4' });
    const brief = await start({ blocks: true });
    const [again] = await Promise.all([job.running(2), brief.running()]);
    const { leaseUntil } = await job.row();
    await until(async () => (await job.row()).leaseUntil > leaseUntil);

    const waiting = await start();
    const stopped = supervisor.stop('SIGTERM');
    await supervisor.waitFor(/Stopping/);
    brief.release();
    expect((await stopped).code).toBe(0);
    expect(isAlive(again.pid)).toBe(false);
    expect(await brief.row()).toMatchObject({ state: 'succeeded' });
    expect(await waiting.row()).toMatchObject({ state: 'queued', attempt: 0 });
    expect(await job.row()).toMatchObject({ state: 'queued', attempt: 2, interruptions: 1 });

    job.release();
    await restartSupervisor();
    expect([(await job.ended()).state, (await waiting.ended()).state]).toEqual(['succeeded', 'succeeded']);
    expect(job.events()).toEqual(['run', 'run', 'run', 'done']);
  });

  if (backend === 'mariadb') {
    it('stops cleanly while Redis is down', async () => {
      await app.redis!.restart(async () => {
        const ends = await Promise.all([supervisor.stop(), app.server.stop()]);
        expect(ends.map(({ code }) => code)).toEqual([0, 0]);
      });
    });
  }
});
