import { Injectable } from '@nestjs/common';
import { type EntityManager, LessThan } from 'typeorm';
import { WorkflowStore } from '../database/index.js';
import { Settings } from '../settings/index.js';
import { hasGone, THIS_HOLDER } from './holder.js';
import { isHeldBy, Job, type JobAttempt } from './job.entity.js';
import type { JobChange } from './job-changes.js';

/** The rest of a longer queue is seen by later sweeps. */
const SWEEP_SIZE = 200;

@Injectable()
export class JobRepository {
  readonly leaseMs: number;

  constructor(
    private readonly store: WorkflowStore,
    settings: Settings,
  ) {
    this.leaseMs = settings.env.GREENROOM_LEASE_SECONDS * 1000;
  }

  freshLease(): JobChange {
    return { leaseUntil: Date.now() + this.leaseMs, holder: THIS_HOLDER };
  }

  find(id: number): Promise<Job | null> {
    return this.store.reader.findOneBy(Job, { id });
  }

  queued(): Promise<JobAttempt[]> {
    return this.store.reader.find(Job, {
      select: { id: true, attempt: true },
      where: { state: 'queued' },
      order: { id: 'ASC' },
      take: SWEEP_SIZE,
    });
  }

  expired(): Promise<JobAttempt[]> {
    return this.store.reader.find(Job, {
      select: { id: true, attempt: true },
      where: { state: 'running', leaseUntil: LessThan(Date.now()) },
      take: SWEEP_SIZE,
    });
  }

  /** At start, so that the jobs of this process's dead predecessor need not wait out their leases. */
  async expireOrphans(): Promise<void> {
    const select = { id: true, attempt: true, holder: true };
    for (const job of await this.store.reader.find(Job, { select, where: { state: 'running' } })) {
      if (hasGone(job.holder)) await this.changeHeld(job, () => ({ leaseUntil: 0 }));
    }
  }

  /** Of all who claim a queued job, one gets it. */
  claim(id: number): Promise<Job | null> {
    return this.store.transaction(async (transaction) => {
      const { affected } = await transaction.update(
        Job,
        { id, state: 'queued' },
        {
          state: 'running',
          attempt: () => 'attempt + 1',
          activity: 'Starting',
          startedAt: Date.now(),
          ...this.freshLease(),
        },
      );
      return affected ? transaction.findOneBy(Job, { id }) : null;
    });
  }

  lock(transaction: EntityManager, id: number): Promise<Job | null> {
    return transaction.findOne(Job, { where: { id }, lock: this.store.rowLock });
  }

  /** Gives the changed job, or null if `decide` left it alone. */
  change(id: number, decide: (job: Job) => JobChange | undefined): Promise<Job | null> {
    return this.store.transaction(async (transaction) => {
      const job = await this.lock(transaction, id);
      const change = job && decide(job);
      if (!change) return null;
      await transaction.update(Job, { id }, change);
      return Object.assign(job, change);
    });
  }

  /** Writes nothing if the attempt no longer holds the job. */
  changeHeld(held: JobAttempt, decide: (job: Job) => JobChange | undefined): Promise<Job | null> {
    return this.change(held.id, (job) => (isHeldBy(job, held) ? decide(job) : undefined));
  }
}
