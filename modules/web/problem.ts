import { STATUS_CODES } from 'node:http';
import { HttpException } from '@nestjs/common';
import { Refusal, type RefusalReason } from '../refusal/index.js';
import { formatSize } from './view-format.js';

/** RFC 9457's problem document, with a refusal's own details beside the standard fields. */
export interface Problem {
  type: 'about:blank';
  title: string;
  status: number;
  detail: string;
  [extension: string]: unknown;
}

export const STATUS_OF: Record<RefusalReason, number> = {
  malformed: 400,
  unauthenticated: 401,
  forbidden: 403,
  absent: 404,
  conflict: 409,
  gone: 410,
  'over-limit': 413,
  throttled: 429,
  unavailable: 503,
};

export function problem(status: number, detail: string, details: object = {}): Problem {
  return { ...details, type: 'about:blank', title: STATUS_CODES[status] ?? 'Error', status, detail };
}

export function diskFull(): Refusal {
  const message =
    'The server’s disk is full, so nothing was stored or changed. Ask an admin to make room, then try again.';
  return new Refusal('unavailable', message, { diskFull: true });
}

/** Express's body parsers mark an error that is the sender's fault with `expose`. */
function isParserError(error: unknown): error is Error & { status: number; limit?: number } {
  return error instanceof Error && 'expose' in error && error.expose === true && 'status' in error;
}

/** Undefined for an error that nobody foresaw, whose message is not for the sender to read. */
export function foreseenProblem(error: unknown): Problem | undefined {
  if (error instanceof Refusal) return problem(STATUS_OF[error.reason], error.message, error.details);
  if (error instanceof HttpException) {
    const status = error.getStatus();
    if (status === 404) return problem(status, 'There is nothing at this address. Check it for a slip.');
    return problem(status, status === 400 ? `The request cannot be read: ${error.message}` : error.message);
  }
  if (!isParserError(error)) return undefined;
  return error.limit
    ? problem(413, `The request is over the limit of ${formatSize(error.limit)}. Send it in smaller parts.`)
    : problem(error.status, `The request cannot be read: ${error.message}`);
}
