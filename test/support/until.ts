import { setTimeout as sleep } from 'node:timers/promises';

/** This only ends a hang; it measures nothing. */
const PATIENCE_MS = 150_000;

/** Looks until it finds something. The pauses grow, since looking takes CPU time from what is awaited. */
export async function until<Found>(look: () => Found | Promise<Found>) {
  const deadline = Date.now() + PATIENCE_MS;
  for (let pause = 25; Date.now() < deadline; pause = Math.min(200, pause * 1.3)) {
    const found = await look();
    if (found) return found;
    await sleep(pause);
  }
  throw new Error(`Gave up waiting for ${String(look)}`);
}
