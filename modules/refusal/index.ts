export type RefusalReason =
  | 'malformed'
  | 'unauthenticated'
  | 'forbidden'
  | 'absent'
  | 'conflict'
  | 'gone'
  | 'over-limit'
  | 'throttled'
  | 'unavailable';

/**
 * A request that cannot be met, with a message written for the person who made it.
 * Pages, the API, jobs and the command line each show it in their own way; any other error is a bug.
 */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly reason: RefusalReason,
    message: string,
    /** Facts that a program can act on. The API adds them to its problem document. */
    readonly details: Readonly<Record<string, unknown>> = {},
  ) {
    super(message);
  }
}
