import { setTimeout as sleep } from 'node:timers/promises';
import type { WorkflowStore } from '../database/index.js';

const POLL_MS = 100;

/**
 * Lets the processes of an installation take turns, through one row that says when the next may go.
 * The pause is counted from the end of a turn, so no delay on the way can bring two requests closer together.
 */
export class Turns {
  constructor(private readonly store: WorkflowStore) {}

  /**
   * Gives the function that ends the turn, or undefined if none came within `patienceMs`.
   * A process that dies holds the others up for `longestMs`.
   */
  async take(
    longestMs: number,
    patienceMs: number,
  ): Promise<((pauseMs: number) => Promise<unknown>) | undefined> {
    const deadline = Date.now() + patienceMs;
    while (Date.now() <= deadline) {
      const [row] = await this.store.reader.query<{ freeAt: number }[]>('SELECT freeAt FROM gr_ncbi_turn');
      const heldUntil = row && row.freeAt <= Date.now() ? await this.move(row.freeAt, longestMs) : undefined;
      if (heldUntil !== undefined) return (pauseMs) => this.move(heldUntil, pauseMs);
      await sleep(POLL_MS);
    }
    return undefined;
  }

  /** Gives the new time, unless another process has moved it first. */
  private move(from: number, aheadMs: number): Promise<number | undefined> {
    return this.store.transaction(async (transaction) => {
      const freeAt = Date.now() + aheadMs;
      const { affected } = await transaction
        .createQueryBuilder()
        .update('gr_ncbi_turn')
        .set({ freeAt })
        .where('freeAt = :from', { from })
        .execute();
      return affected === 1 ? freeAt : undefined;
    });
  }
}
