import { Injectable, Logger } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import type { Actor } from '../accounts/index.js';
import { afterCommit } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import { JobDispatcher } from './job.dispatcher.js';
import { hasEnded, isHeldBy, Job, type JobAttempt, logFieldsOf } from './job.entity.js';
import { JobRepository } from './job.repository.js';
import { JobSupervisor } from './job.supervisor.js';
import type { JobName, JobPayloads } from './job-handler.js';
import { JobHandlerRegistry } from './job-handler.registry.js';

export interface JobRequest<Name extends JobName = JobName> {
  name: Name;
  payload: JobPayloads[Name];
  /** The heading of the job's page. */
  title: string;
  ownerId: number;
  submissionId?: number;
  /** Where the page moves on to when the job has succeeded. */
  nextUrl: string;
  /** Where the page leads after a failure or a cancellation, if not to `nextUrl`. */
  retryUrl?: string;
  /** What to do after a failure. */
  advice?: string;
  /** True unless said otherwise. */
  cancellable?: boolean;
}

export type SharingRule = (actor: Actor, job: Job) => Promise<boolean>;

function controls(actor: Actor, job: Job): boolean {
  return actor.id === job.ownerId || actor.role === 'admin';
}

export function mayCancel(actor: Actor, job: Job): boolean {
  return controls(actor, job) && job.cancellable && !job.ending && !hasEnded(job);
}

export function changedHands(): Refusal {
  return new Refusal('conflict', 'The job has changed hands.');
}

@Injectable()
export class JobService {
  private readonly logger = new Logger(JobService.name);
  private readonly sharingRules: SharingRule[] = [];

  constructor(
    private readonly jobs: JobRepository,
    private readonly handlers: JobHandlerRegistry,
    private readonly dispatcher: JobDispatcher,
    private readonly supervisor: JobSupervisor,
  ) {}

  /** The job exists, and is delivered, only if the caller's workflow transaction commits. */
  async enqueue<Name extends JobName>(
    transaction: EntityManager,
    request: JobRequest<Name>,
  ): Promise<{ id: number }> {
    const name: string = request.name;
    if (!this.handlers.find(name)) throw new Error(`The job ${name} has no handler.`);
    const job = transaction.create(Job, {
      ...request,
      cancellable: request.cancellable ?? true,
      state: 'queued',
      progress: 0,
      activity: this.dispatcher.usesWorkers ? 'Waiting for a worker' : 'Waiting for its turn',
      log: '',
      attempt: 0,
      interruptions: 0,
      failedRecoveries: 0,
      createdAt: Date.now(),
    });
    await transaction.insert(Job, job);
    afterCommit(transaction, () => {
      this.logger.log({ msg: 'Job queued', ...logFieldsOf(job) });
      this.dispatcher.announce(job);
    });
    return { id: job.id };
  }

  /** The names of all the jobs that this version can run. */
  get names(): string[] {
    return this.handlers.names;
  }

  get(id: number): Promise<Job | null> {
    return this.jobs.find(id);
  }

  /** Lets people other than the owner and admins see a job, though not cancel it. */
  shareWith(rule: SharingRule): void {
    this.sharingRules.push(rule);
  }

  async visibleTo(actor: Actor, id: number): Promise<Job> {
    const job = await this.jobs.find(id);
    if (job) {
      if (controls(actor, job)) return job;
      for (const allows of this.sharingRules) if (await allows(actor, job)) return job;
    }
    throw new Refusal('absent', `There is no job ${id} that you can see.`);
  }

  /** A queued job ends now. A running one ends when its supervisor, wherever that is, has killed it. */
  async cancel(actor: Actor, id: number): Promise<Job> {
    if (!controls(actor, await this.visibleTo(actor, id))) {
      throw new Refusal('forbidden', 'Only the person who started this job, or an admin, can cancel it.');
    }
    let wasQueued = false as boolean;
    const cancelling = await this.jobs.change(id, (job) => {
      if (job.ending || job.state === 'cancelled') return undefined;
      if (hasEnded(job))
        throw new Refusal('conflict', `This job has already ${job.state}.`, { state: job.state });
      if (!job.cancellable)
        throw new Refusal('conflict', 'This job cannot be cancelled. Wait for it to end.');
      wasQueued = job.state === 'queued';
      return {
        ending: 'cancelled',
        activity: 'Cancelling',
        error: `Cancelled by ${actor.name}.`,
        ...(wasQueued ? { state: 'running', attempt: job.attempt + 1, ...this.jobs.freshLease() } : {}),
      };
    });
    if (cancelling && wasQueued) await this.supervisor.conclude(cancelling);
    return this.visibleTo(actor, id);
  }

  /**
   * Whether this attempt still owns its job. The answer holds until the transaction ends,
   * which must be well within a lease, so a handler can fence its final write with it.
   */
  async holds(transaction: EntityManager, attempt: JobAttempt): Promise<boolean> {
    const job = await this.jobs.lock(transaction, attempt.id);
    return job !== null && isHeldBy(job, attempt);
  }

  /** The fence for a write to another database: ask last, under a lock that a later attempt needs too. */
  async requireHeld(attempt: JobAttempt): Promise<void> {
    const job = await this.jobs.find(attempt.id);
    if (!job || !isHeldBy(job, attempt)) throw changedHands();
  }
}
