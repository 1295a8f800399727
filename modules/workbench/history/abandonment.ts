import type { Response } from 'express';

/** Aborts when the client has gone, or has its answer. */
export function abandonmentOf(response: Response): AbortSignal {
  const controller = new AbortController();
  if (response.closed) controller.abort();
  else response.once('close', () => controller.abort());
  return controller.signal;
}
