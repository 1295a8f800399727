import { Injectable, Logger, type OnModuleDestroy } from '@nestjs/common';
import { Refusal } from '../refusal/index.js';
import { Settings } from '../settings/index.js';
import type { JobAttempt } from './job.entity.js';
import { JobRepository } from './job.repository.js';
import { JobSupervisor } from './job.supervisor.js';
import type { JobDelivery } from './job-delivery.js';
import { JobHandlerRegistry } from './job-handler.registry.js';
import { LocalDelivery } from './local.delivery.js';

const SWEEP_MS = 1000;
/** Container runtimes wait ten seconds before they kill. */
const LONGEST_GRACE_MS = 5000;

/** Moves queued jobs to supervisors. It is idle until started, so commands and job processes take no jobs. */
@Injectable()
export class JobDispatcher implements OnModuleDestroy {
  private readonly logger = new Logger(JobDispatcher.name);
  private readonly tasks = new Map<Promise<void>, number | undefined>();
  private backgroundJobs = 0;
  private delivery?: JobDelivery;
  private sweeper?: NodeJS.Timeout;

  constructor(
    private readonly settings: Settings,
    private readonly jobs: JobRepository,
    private readonly supervisor: JobSupervisor,
    private readonly handlers: JobHandlerRegistry,
  ) {}

  get usesWorkers(): boolean {
    return this.settings.env.REDIS_URL !== undefined;
  }

  /** For a server. It runs jobs itself, unless REDIS_URL hands them to workers. */
  start(): Promise<void> {
    return this.open({ runsJobs: !this.usesWorkers });
  }

  async startWorker(): Promise<void> {
    if (!this.usesWorkers) {
      throw new Refusal(
        'malformed',
        'A worker takes its jobs from Redis: set REDIS_URL. Without Redis, the server runs jobs itself and needs no worker.',
      );
    }
    await this.open({ runsJobs: true });
  }

  announce(job: JobAttempt): void {
    this.delivery?.announce([job]);
  }

  /** Drains while the databases are still open: no new work, a grace period, then the rest is handed back. */
  async onModuleDestroy(): Promise<void> {
    const { delivery } = this;
    if (!delivery) return;
    this.delivery = undefined;
    clearTimeout(this.sweeper);
    const graceMs = Math.min(LONGEST_GRACE_MS, this.jobs.leaseMs);
    const jobIds = [...this.tasks.values()].filter((id) => id !== undefined);
    if (jobIds.length > 0) this.logger.warn({ msg: 'Stopping: waiting for running jobs', jobIds, graceMs });
    const grace = setTimeout(() => this.supervisor.stopAll(), graceMs);
    await Promise.all([this.track(undefined, delivery.close()), ...this.tasks.keys()]);
    clearTimeout(grace);
    this.supervisor.stopAll();
  }

  private async open({ runsJobs }: { runsJobs: boolean }): Promise<void> {
    const { REDIS_URL, GREENROOM_JOB_CONCURRENCY } = this.settings.env;
    await this.jobs.expireOrphans();
    this.delivery = REDIS_URL
      ? await (await import('./redis.delivery.js')).RedisDelivery.open(REDIS_URL)
      : new LocalDelivery();
    if (runsJobs) this.delivery.consume((id) => this.run(id), GREENROOM_JOB_CONCURRENCY);
    this.keepSweeping();
  }

  private async run(id: number): Promise<void> {
    if (this.delivery) await this.track(id, this.runIfRoom(id));
  }

  /** A background job that finds no room stays queued, and the next sweep offers it again. */
  private async runIfRoom(id: number): Promise<void> {
    const job = await this.jobs.find(id);
    if (!job || !this.handlers.find(job.name)?.background) return this.supervisor.run(id);
    if (this.backgroundJobs >= Math.max(1, this.settings.env.GREENROOM_JOB_CONCURRENCY - 1)) return;
    this.backgroundJobs++;
    await this.supervisor.run(id).finally(() => this.backgroundJobs--);
  }

  private keepSweeping(): void {
    void this.track(undefined, this.sweep()).then(() => {
      if (this.delivery) this.sweeper = setTimeout(() => this.keepSweeping(), SWEEP_MS);
    });
  }

  /** The rows make up for whatever a crash or Redis has lost. */
  private async sweep(): Promise<void> {
    const expired = await this.jobs.expired();
    // A job in hand here only looks abandoned, as when the machine has been asleep.
    const inHand = new Set(this.tasks.values());
    for (const job of expired) {
      if (this.delivery && !inHand.has(job.id)) void this.track(job.id, this.supervisor.rescue(job));
    }
    const queued = await this.jobs.queued();
    this.delivery?.announce(queued);
  }

  /** Shutdown waits for the work. Its failure is only logged, because a later sweep tries again. */
  private track(jobId: number | undefined, work: Promise<void>): Promise<void> {
    const task = work
      .catch((error: unknown) => this.logger.warn({ msg: 'Could not dispatch jobs', jobId, err: error }))
      .finally(() => this.tasks.delete(task));
    this.tasks.set(task, jobId);
    return task;
  }
}
