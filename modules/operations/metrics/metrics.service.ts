import { Injectable } from '@nestjs/common';
import type * as Prometheus from 'prom-client';
import { WorkflowStore } from '../../database/index.js';
import { hasEnded, JobService, type JobState } from '../../jobs/index.js';
import { STATES } from '../../submissions/index.js';

const BUCKET_SECONDS = [0.25, 1, 2.5, 5, 15, 30, 60, 300, 900, 3600, 14_400];

const JOB_TIMES = [
  {
    name: 'greenroom_job_duration_seconds',
    help: 'How long the last attempt of an ended job ran.',
    from: 'startedAt',
    to: 'endedAt',
  },
  {
    name: 'greenroom_job_wait_seconds',
    help: 'How long an ended job waited for its last attempt.',
    from: 'createdAt',
    to: 'startedAt',
  },
];

type Client = typeof Prometheus;
type Registers = Prometheus.Registry[];

/** Every figure comes from the rows, so all servers agree, whoever ran the jobs and whatever has restarted. */
@Injectable()
export class MetricsService {
  constructor(
    private readonly store: WorkflowStore,
    private readonly jobs: JobService,
  ) {}

  async scrape(): Promise<string> {
    // Loaded here, so that a job's process does not pay for it.
    const client = await import('prom-client');
    const registry = new client.Registry();
    await this.countJobs(client, [registry]);
    await this.countStuckJobs(client, [registry]);
    await this.timeJobs(client, [registry]);
    await this.countSubmissions(client, [registry]);
    return registry.metrics();
  }

  private async countJobs({ Counter, Gauge }: Client, registers: Registers): Promise<void> {
    const byState = { labelNames: ['type', 'state'], registers };
    const open = new Gauge({ name: 'greenroom_jobs', help: 'Jobs that are queued or running.', ...byState });
    const ended = new Counter({
      name: 'greenroom_jobs_ended_total',
      help: 'Jobs that have ended.',
      ...byState,
    });
    const age = new Gauge({
      name: 'greenroom_oldest_queued_job_seconds',
      help: 'The age of the oldest queued job, or 0.',
      registers,
    });
    // An alert on an increase misses the first failure unless the series was there at 0.
    for (const type of this.jobs.names) {
      for (const state of ['queued', 'running']) open.set({ type, state }, 0);
      for (const state of ['succeeded', 'failed', 'cancelled']) ended.inc({ type, state }, 0);
    }
    const rows = await this.store.reader.query<
      { type: string; state: JobState; jobs: number; oldest: number }[]
    >(
      'SELECT name AS type, state, count(*) AS jobs, min(createdAt) AS oldest FROM gr_job GROUP BY name, state',
    );
    for (const { type, state, jobs } of rows) (hasEnded({ state }) ? ended : open).inc({ type, state }, jobs);
    const ages = rows.filter(({ state }) => state === 'queued').map(({ oldest }) => Date.now() - oldest);
    age.set(Math.max(0, ...ages) / 1000);
  }

  private async countStuckJobs({ Gauge }: Client, registers: Registers): Promise<void> {
    const help = 'Jobs that cannot end, because tidying up after them fails.';
    const [row] = await this.store.reader.query<{ jobs: number }[]>(
      "SELECT count(*) AS jobs FROM gr_job WHERE state = 'running' AND failedRecoveries > 0",
    );
    new Gauge({ name: 'greenroom_stuck_jobs', help, registers }).set(row?.jobs ?? 0);
  }

  private async timeJobs({ Histogram }: Client, registers: Registers): Promise<void> {
    for (const { name, help, from, to } of JOB_TIMES) {
      const histogram = new Histogram({
        name,
        help,
        labelNames: ['type'],
        buckets: BUCKET_SECONDS,
        registers,
      });
      const bucket = BUCKET_SECONDS.map((seconds) => `(${to} - ${from} > ${seconds * 1000})`).join(' + ');
      const rows = await this.store.reader.query<{ type: string; jobs: number; ms: number | string }[]>(
        `SELECT name AS type, count(*) AS jobs, sum(${to} - ${from}) AS ms FROM gr_job
         WHERE startedAt IS NOT NULL AND endedAt IS NOT NULL GROUP BY name, ${bucket}`,
      );
      // The mean of a bucket's jobs lies in that bucket, and gives the same sum.
      for (const { type, jobs, ms } of rows) {
        for (let job = 0; job < jobs; job++)
          histogram.observe({ type }, Math.max(0, Number(ms) / jobs / 1000));
      }
    }
  }

  private async countSubmissions({ Gauge }: Client, registers: Registers): Promise<void> {
    const help = 'Submissions in each state.';
    const gauge = new Gauge({ name: 'greenroom_submissions', help, labelNames: ['state'], registers });
    const rows = await this.store.reader.query<{ state: string; submissions: number }[]>(
      'SELECT state, count(*) AS submissions FROM gr_submission GROUP BY state',
    );
    for (const state of STATES)
      gauge.set({ state }, rows.find((row) => row.state === state)?.submissions ?? 0);
  }
}
