import type { Job, JobState } from './job.entity.js';

export interface JobStatusDto {
  id: number;
  state: JobState;
  /** From 0 to 1. */
  progress: number;
  /** What the job is doing now. */
  activity: string | null;
  /** Why the job failed, or who cancelled it. */
  error: string | null;
}

export function statusOf({ id, state, progress, activity, error, ending }: Job): JobStatusDto {
  // Until its handler has recovered, a failing job may yet turn out to have succeeded.
  return { id, state, progress, activity, error: ending ? null : error };
}
