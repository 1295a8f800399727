import type { EntityManager } from 'typeorm';
import { advanceCounter } from '../catalog/index.js';
import type { MainStore } from '../database/index.js';

/** One job's go at promoting or retracting a submission. */
export interface JobKey {
  submissionId: number;
  jobId: number;
}

export interface Fenced {
  /** Called last before the commit. It throws if the attempt has lost its job. */
  fence?: () => Promise<void>;
}

/** It may queue behind several large promotions. */
export const PATIENCE = { patienceMs: 24 * 60 * 60 * 1000 };

/** The job holds this counter's lock from start to commit. It is above 0 once the job has been called off. */
function scopeOf({ submissionId, jobId }: JobKey): string {
  return `called-off/${submissionId}/${jobId}`;
}

export async function lockJob(transaction: EntityManager, job: JobKey): Promise<{ calledOff: boolean }> {
  return { calledOff: (await advanceCounter(transaction, scopeOf(job), 0)) > 0 };
}

/**
 * Whether a job that has ended did its work. It waits for a commit in flight, and after a no the job
 * can never commit, even if its process turns out to be alive.
 */
export async function settleJob(
  store: MainStore,
  job: JobKey,
  done: (database: EntityManager) => Promise<boolean>,
): Promise<boolean> {
  if (await done(store.reader)) return true;
  return store.transaction(async (transaction) => {
    await advanceCounter(transaction, scopeOf(job), 1);
    return done(transaction);
  }, PATIENCE);
}
