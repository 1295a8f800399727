import { AsyncResource } from 'node:async_hooks';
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
const BACKGROUND = Symbol('the lane that all background jobs share');

/** Moves queued jobs to supervisors. It is idle until started, so commands and job processes take no jobs. */
@Injectable()
export class JobDispatcher implements OnModuleDestroy {
  private readonly logger = new Logger(JobDispatcher.name);
  private readonly tasks = new Map<Promise<void>, number | undefined>();
  /** Of the running jobs that have one, by id. */
  private readonly lanes = new Map<number, string | typeof BACKGROUND>();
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
    // Unbound, a job would be logged under the id of whichever request happened to set the queue moving.
    const run = AsyncResource.bind((id: number) => this.run(id));
    if (runsJobs) this.delivery.consume(run, GREENROOM_JOB_CONCURRENCY);
    this.keepSweeping();
  }

  /** Settles when the job's place is free again. */
  private run(id: number): Promise<void> {
    if (!this.delivery) return Promise.resolve();
    return new Promise((freePlace) => void this.track(id, this.runIfRoom(id, freePlace)).then(freePlace));
  }

  /** A job that finds its lane full stays queued, and the next sweep offers it again. */
  private async runIfRoom(id: number, freePlace: () => void): Promise<void> {
    const name = (await this.jobs.find(id))?.name ?? '';
    const { background, mostlyWaits } = this.handlers.find(name) ?? {};
    if (!background && !mostlyWaits) return this.supervisor.run(id);
    const lane = mostlyWaits ? name : BACKGROUND;
    const width = mostlyWaits ? 1 : Math.max(1, this.settings.env.GREENROOM_JOB_CONCURRENCY - 1);
    if (this.lanes.has(id) || [...this.lanes.values()].filter((each) => each === lane).length >= width)
      return;
    this.lanes.set(id, lane);
    if (mostlyWaits) freePlace();
    await this.supervisor.run(id).finally(() => this.lanes.delete(id));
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
