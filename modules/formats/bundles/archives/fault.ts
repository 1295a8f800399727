import type { ReadProblem, ReadingRule } from '../../problem.js';

/** Why one file cannot be read. It is thrown from deep in a reader, and ends as a problem. */
export class Fault extends Error {
  constructor(
    readonly rule: ReadingRule,
    message: string,
    readonly place: { line?: number; column?: number } = {},
  ) {
    super(message);
  }
}

/** Libraries throw anything at damaged input. Only the system's own errors, such as a full disk, go on. */
export function asFault(error: unknown, otherwise: Fault): Fault {
  if (error instanceof Fault) return error;
  if (typeof error === 'object' && error !== null && 'syscall' in error) throw error as unknown as Error;
  return otherwise;
}

export function damaged(what: string): Fault {
  return new Fault('archive.unreadable', `${what} Make it again from the original files, and upload it.`);
}

export function problemOf(file: string, { rule, message, place }: Fault): ReadProblem {
  return { rule, message, file, ...place };
}
