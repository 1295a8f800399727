import type { Outcome } from './job-outcome.js';

/** The descriptor on which a job's process writes one JSON message a line. */
export const REPORT_FD = 3;
/** A descriptor on which nothing is ever sent. It closes when the supervisor dies. */
export const LIFELINE_FD = 4;

export type JobMessage =
  | { type: 'progress'; progress: number; activity: string | null }
  | { type: 'log'; line: string }
  | { type: 'outcome'; outcome: Outcome; staying?: boolean };

/** A job's process leads a group, so that the programs it started die with it. Windows has no groups. */
export function killGroup(pid: number): void {
  try {
    process.kill(process.platform === 'win32' ? pid : -pid, 'SIGKILL');
  } catch {
    // It had already gone.
  }
}
