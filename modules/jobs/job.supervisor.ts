import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, Logger } from '@nestjs/common';
import { Settings } from '../settings/index.js';
import { isHeldBy, type Job, type JobAttempt, logFieldsOf } from './job.entity.js';
import { JobRepository } from './job.repository.js';
import { afterAttempt, afterFailedRecovery, ended, extendLog, type JobChange } from './job-changes.js';
import { JobHandlerRegistry } from './job-handler.registry.js';
import { LEASE_EXPIRED, type Outcome } from './job-outcome.js';
import { JobProcess } from './job-process.js';
import { type JobNews, JobRun } from './job-run.js';
import { Lease } from './lease.js';

/** How often progress is written and a cancellation is looked for. */
const TICK_MS = 300;

function withNews(job: Job, { status, log }: JobNews): JobChange {
  return { ...(job.ending ? {} : status), log: extendLog(job.log, log) };
}

/** Sees a job through from its claim to its end, whichever way it was delivered. */
@Injectable()
export class JobSupervisor {
  private readonly logger = new Logger(JobSupervisor.name);
  private processes: JobProcess[] = [];
  private stopping = false;

  constructor(
    private readonly jobs: JobRepository,
    private readonly handlers: JobHandlerRegistry,
    private readonly settings: Settings,
  ) {}

  /** Runs one attempt, unless the job is no longer queued. */
  async run(id: number): Promise<void> {
    const job = await this.jobs.claim(id);
    if (!job) return;
    this.logger.log({ msg: 'Job started', ...logFieldsOf(job) });
    const child = new JobRun(job, this.idleProcess());
    const lease = new Lease(this.jobs.leaseMs, () => child.stop());
    if (this.stopping) child.stop();

    const outcome = await this.watch(job, child, lease);
    if ('detail' in outcome)
      this.logger.error({ msg: outcome.error, ...logFieldsOf(job), detail: outcome.detail });
    const after = await this.record(job, child, lease, outcome);
    lease.release();

    if (after) await this.conclude(after);
    else this.logger.warn({ msg: 'Lost the lease on a job', ...logFieldsOf(job) });
  }

  /** Takes over a job whose lease ran out. */
  async rescue(expired: JobAttempt): Promise<void> {
    const job = await this.jobs.changeHeld(expired, (row) => {
      if ((row.leaseUntil ?? 0) >= Date.now()) return undefined;
      const change = afterAttempt(row, LEASE_EXPIRED);
      return change.state ? change : { ...change, ...this.jobs.freshLease(), attempt: row.attempt + 1 };
    });
    if (job) await this.conclude(job);
  }

  /** Ends a job that is failing or being cancelled. If this fails, the lease runs out and `rescue` comes back. */
  async conclude(job: Job): Promise<void> {
    try {
      const { state } = (await this.recover(job)) ?? job;
      this.logger.log({ msg: `Job ${state}`, ...logFieldsOf(job) });
    } catch (error) {
      const msg = 'Could not tidy up after a job; will try again';
      this.logger.error({ msg, ...logFieldsOf(job), err: error });
      await this.jobs
        .changeHeld(job, (row) => afterFailedRecovery(row, error, this.jobs.leaseMs))
        .catch(() => undefined);
    }
  }

  /** Kills every process. Their jobs go back to the queue. */
  stopAll(): void {
    this.stopping = true;
    for (const each of this.processes) each.stop();
  }

  /** Gives the ended job, unless it was not ending or has changed hands. */
  private async recover(job: Job): Promise<Job | null> {
    const { id, name, payload, ending, error } = job;
    if (!ending) return null;
    const found = await this.handlers
      .find(name)
      ?.recover?.(payload, { id, state: ending, error: error ?? '' });
    return this.jobs.changeHeld(job, () => ended(found ?? ending));
  }

  private idleProcess(): JobProcess {
    this.processes = this.processes.filter(({ isAlive }) => isAlive);
    const idle = this.processes.find(({ isIdle }) => isIdle);
    if (idle) return idle;
    const started = new JobProcess(this.settings.dataPath());
    this.processes.push(started);
    return started;
  }

  private async watch(held: JobAttempt, child: JobRun, lease: Lease): Promise<Outcome> {
    let tick: Promise<void> | undefined;
    const timer = setInterval(() => {
      tick ??= this.keepUp(held, child, lease)
        .catch((error: unknown) => this.logger.debug({ msg: 'Could not update a job', err: error }))
        .finally(() => (tick = undefined));
    }, TICK_MS);
    const outcome = await child.outcome;
    clearInterval(timer);
    await tick;
    return outcome;
  }

  private async keepUp(held: JobAttempt, child: JobRun, lease: Lease): Promise<void> {
    if (lease.isLost) return;
    const writes = child.hasNews || lease.isDue;
    const job = await (writes
      ? child.flush((news) =>
          this.jobs.changeHeld(held, (row) => ({ ...withNews(row, news), ...this.jobs.freshLease() })),
        )
      : this.jobs.find(held.id));
    if (!job || !isHeldBy(job, held)) {
      lease.lose();
      return;
    }
    if (writes) lease.renewed();
    if (job.ending) child.stop();
  }

  /** Keeps trying while the lease lasts, so that a short outage of the database does not lose the outcome. */
  private async record(held: Job, child: JobRun, lease: Lease, outcome: Outcome): Promise<Job | null> {
    while (!lease.isLost) {
      try {
        return await child.flush((news) =>
          this.jobs.changeHeld(held, (row) => {
            const change = { ...withNews(row, news), ...this.jobs.freshLease() };
            return { ...change, ...afterAttempt(Object.assign(row, change), outcome) };
          }),
        );
      } catch (error) {
        this.logger.warn({ msg: 'Could not record how a job ended', jobId: held.id, err: error });
        if (this.stopping) break;
        await sleep(1000);
      }
    }
    return null;
  }
}
