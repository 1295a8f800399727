import type { Job } from './job.entity.js';
import { type Outcome, stackOf } from './job-outcome.js';

export type JobChange = Partial<Omit<Job, 'id' | 'payload'>>;

const MOST_ATTEMPTS = 3;
const LOG_LENGTH = 64_000;
const LONGEST_BACK_OFF_MS = 15 * 60_000;
export const STUCK =
  'Could not tidy up, and will keep trying. If this stays, ask an administrator to read the server’s log.';

/** A log that grows too long loses its start, because the cause of a failure is at the end. */
export function extendLog(log: string, more: string): string {
  const whole = log + more;
  return whole.length > LOG_LENGTH ? `…${whole.slice(1 - LOG_LENGTH).replace(/^\p{Surrogate}/u, '')}` : whole;
}

export function ended(state: 'succeeded' | 'failed' | 'cancelled'): JobChange {
  const change = { state, ending: null, activity: null, leaseUntil: null, endedAt: Date.now() };
  return state === 'succeeded' ? { ...change, progress: 1, error: null } : change;
}

function queuedAgain(activity: string): JobChange {
  return { state: 'queued', progress: 0, activity, leaseUntil: null };
}

/** What becomes of a job when an attempt ends. If it stays running, its handler has yet to recover. */
export function afterAttempt(job: Job, outcome: Outcome): JobChange {
  if (outcome.kind === 'succeeded') return ended('succeeded');
  if (job.ending) return {};
  if (outcome.kind === 'stopped') return queuedAgain('Waiting to start again after a restart');

  const log = extendLog(job.log, `${[outcome.error, outcome.detail].filter(Boolean).join('\n')}\n`);
  const failing = { log, ending: 'failed', activity: 'Tidying up' } as const;
  if (outcome.kind === 'failed') return { ...failing, error: outcome.error };

  const interruptions = job.interruptions + 1;
  if (interruptions < MOST_ATTEMPTS) {
    return { ...queuedAgain('Interrupted, and waiting to start again'), log, interruptions };
  }
  const error = `${outcome.error} It was tried ${MOST_ATTEMPTS} times. Try again later, or tell an administrator.`;
  return { ...failing, error, interruptions };
}

/**
 * The job goes on running, because only its handler can tell whether the work was done: a promotion may have
 * committed. Its lease is the wait for the next try, and doubles each time.
 */
export function afterFailedRecovery(job: Job, error: unknown, leaseMs: number): JobChange {
  const { failedRecoveries: before } = job;
  return {
    activity: STUCK,
    failedRecoveries: before + 1,
    leaseUntil: Date.now() + Math.max(leaseMs, Math.min(LONGEST_BACK_OFF_MS, leaseMs * 2 ** before)),
    // Repeats would push the cause of the job's own failure out of the log.
    log: before === 0 ? extendLog(job.log, `Could not tidy up.\n${stackOf(error)}\n`) : job.log,
  };
}
