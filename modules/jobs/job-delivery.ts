import type { JobAttempt } from './job.entity.js';

/** Gets the ids of queued jobs to a supervisor. It may lose or repeat one: the rows make up for both. */
export interface JobDelivery {
  /** Returns at once, and never fails. */
  announce(jobs: JobAttempt[]): void;
  /** Calls `run`, which never rejects, for a limited number of jobs at a time. */
  consume(run: (id: number) => Promise<void>, concurrency: number): void;
  /** Delivers no more. It does not wait for jobs that are running. */
  close(): Promise<void>;
}
