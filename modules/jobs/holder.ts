import { hostname } from 'node:os';

/** How a job's row names the process that supervises it. */
export const THIS_HOLDER = `${process.pid}@${hostname()}`;

/**
 * For a process that is starting: whether a holder was on this machine and has gone. Its own id counts as gone,
 * since a restarted container gets the same one. A wrong yes only costs the job an attempt.
 */
export function hasGone(holder: string | null): boolean {
  if (holder === THIS_HOLDER) return true;
  if (!holder?.endsWith(`@${hostname()}`)) return false;
  try {
    process.kill(Number.parseInt(holder), 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}
