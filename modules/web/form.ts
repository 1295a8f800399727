import type { Response } from 'express';
import { Refusal, type RefusalReason } from '../refusal/index.js';
import { STATUS_OF } from './problem.js';

const MENDABLE: readonly RefusalReason[] = ['malformed', 'conflict', 'over-limit', 'throttled'];

/**
 * Runs a form's action. If it is refused for a reason that the person can mend, shows `view` again, with
 * the message as `error` and the refusal's `field` as `errorField`. `model` gives back what they typed.
 */
export async function submitForm(
  response: Response,
  action: () => Promise<void>,
  view: string,
  model: () => object | Promise<object>,
): Promise<void> {
  try {
    await action();
  } catch (error) {
    if (!(error instanceof Refusal) || !MENDABLE.includes(error.reason)) throw error;
    const { field, retryAfterSeconds } = error.details;
    if (typeof retryAfterSeconds === 'number') response.setHeader('Retry-After', retryAfterSeconds);
    const shown = { ...(await model()), error: error.message, errorField: field };
    response.status(STATUS_OF[error.reason]).render(view, shown);
  }
}
