import { type CustomDecorator, SetMetadata } from '@nestjs/common';

/** Pairs each job's name with its payload, which holds ids only. A module adds its jobs by declaration merging. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- filled by the modules that own the jobs
export interface JobPayloads {}
export type JobName = keyof JobPayloads;

export interface RunningJob {
  id: number;
  /** From 1. A job whose process died is tried again. */
  attempt: number;
  /** From 0 to 1. Cheap enough to call often, and it works from synchronous code. */
  progress(fraction: number, activity?: string): void;
  log(line: string): void;
}

export interface JobFailure {
  id: number;
  state: 'failed' | 'cancelled';
  error: string;
}

/** A handler runs in a process of its own, which can be killed at any moment, and must be safe to run twice. */
export interface JobHandler<Payload> {
  /** Long work that nothing waits for. It leaves a place free for other jobs, if there is more than one. */
  readonly background?: boolean;
  /** Work that mostly waits for an outside service. It takes no place, and runs beside no other of its name. */
  readonly mostlyWaits?: boolean;
  /** A `Refusal` fails the job with its message. */
  run(payload: Payload, job: RunningJob): Promise<void>;
  /**
   * Puts things in order after the job has failed or been cancelled, before anyone is told so.
   * It runs at least once, in the server or worker, and must be quick. It answers `succeeded`
   * if it finds that the work had been done after all. Until it returns, the job does not end.
   */
  recover?(payload: Payload, failure: JobFailure): Promise<'succeeded' | undefined>;
}

export const HANDLES_JOB = Symbol('handles job');

export function HandlesJob(name: JobName): CustomDecorator<typeof HANDLES_JOB> {
  return SetMetadata(HANDLES_JOB, name);
}
