import { inspect } from 'node:util';
import { isConnectionLost, isDiskFull } from '../database/index.js';
import { Refusal } from '../refusal/index.js';

/** How an attempt ended. `error` is for the user, and `detail` for whoever runs the installation. */
export type Outcome =
  | { kind: 'succeeded' }
  | { kind: 'failed' | 'interrupted'; error: string; detail?: string }
  /** The supervisor killed it, to cancel the job or to shut down. */
  | { kind: 'stopped' };

const OUT_OF_MEMORY =
  'The job ran out of memory. Split the data into smaller files, or ask an administrator to give jobs more memory.';
const DISK_FULL = 'The server’s disk is full. Ask an administrator to make room, then try again.';
const UNEXPECTED =
  'Greenroom met an error that it did not expect. Try again; if it happens again, send the job’s log to an administrator.';

export const DATABASE_LOST = 'The connection to the database was lost.';
export const LEASE_EXPIRED: Outcome = {
  kind: 'interrupted',
  error: 'The server that was running the job stopped answering.',
};

/** Not the whole object: a database error carries the values of its query. */
export function stackOf(error: unknown): string {
  if (!(error instanceof Error)) return inspect(error);
  const stack = (error.stack ?? error.message).slice(0, 8000);
  return error.cause === undefined ? stack : `${stack}\nCaused by ${stackOf(error.cause)}`;
}

export function outcomeOfError(error: unknown): Outcome {
  if (error instanceof Refusal) return { kind: 'failed', error: error.message };
  const detail = stackOf(error);
  if (isConnectionLost(error)) return { kind: 'interrupted', error: DATABASE_LOST, detail };
  if (isDiskFull(error)) return { kind: 'failed', error: DISK_FULL, detail };
  const noMemory = /Array buffer allocation failed|SqliteError: out of memory|\bENOMEM\b/.test(detail);
  return { kind: 'failed', error: noMemory ? OUT_OF_MEMORY : UNEXPECTED, detail };
}

/** For a process that ended without a word. The same data would fill the heap again, so that is not retried. */
export function outcomeOfDeath(cause: string, lastOutput: string): Outcome {
  const detail = `The process ended with ${cause}.\n${lastOutput}`.trim();
  if (lastOutput.includes('heap out of memory')) return { kind: 'failed', error: OUT_OF_MEMORY, detail };
  const hint = cause === 'SIGKILL' ? ', perhaps because the server was short of memory' : '';
  return { kind: 'interrupted', error: `The job’s process died${hint}.`, detail };
}
