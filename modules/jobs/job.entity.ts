import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

export type JobState = 'queued' | 'running' | 'succeeded' | 'failed' | 'cancelled';

/** One turn at a job. It stops being valid once the job is queued again, taken over or ended. */
export interface JobAttempt {
  id: number;
  attempt: number;
}

@Entity('gr_job')
export class Job {
  @PrimaryGeneratedColumn() id!: number;
  @Column('varchar') name!: string;
  @Column('simple-json') payload!: object;
  @Column('text') title!: string;
  @Column('int') ownerId!: number;
  @Column('int', { nullable: true }) submissionId!: number | null;
  @Column('text') nextUrl!: string;
  @Column('text', { nullable: true }) retryUrl!: string | null;
  @Column('text', { nullable: true }) advice!: string | null;
  @Column('boolean') cancellable!: boolean;

  @Column('varchar') state!: JobState;
  /** The state that a running job is to take once its process is gone and its handler has recovered. */
  @Column('varchar', { nullable: true }) ending!: 'failed' | 'cancelled' | null;
  @Column('double') progress!: number;
  @Column('text', { nullable: true }) activity!: string | null;
  @Column('text') log!: string;
  @Column('text', { nullable: true }) error!: string | null;

  /** Rises whenever the job changes hands and never falls, so it fences out earlier holders. */
  @Column('int') attempt!: number;
  /** Attempts that crashed. One that was handed back at shutdown does not count. */
  @Column('int') interruptions!: number;
  /** How often its handler has failed to recover. While that is so and the job runs, it is stuck. */
  @Column('int') failedRecoveries!: number;
  @Column('bigint', { nullable: true }) leaseUntil!: number | null;
  /** The process that took the lease, and its machine. */
  @Column('text', { nullable: true }) holder!: string | null;
  @Column('bigint') createdAt!: number;
  @Column('bigint', { nullable: true }) startedAt!: number | null;
  @Column('bigint', { nullable: true }) endedAt!: number | null;
}

export function hasEnded({ state }: Pick<Job, 'state'>): boolean {
  return state !== 'queued' && state !== 'running';
}

export function isHeldBy(job: Job, { attempt }: JobAttempt): boolean {
  return job.state === 'running' && job.attempt === attempt;
}

/** What every line of the process's log about a job carries. */
export function logFieldsOf({ id, name, attempt, submissionId }: Job): object {
  return { jobId: id, job: name, attempt, submissionId: submissionId ?? undefined };
}
