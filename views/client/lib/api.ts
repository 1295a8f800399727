import { csrfToken, renewCsrfToken } from './page.js';

/** A reload would lose what was typed. */
export const SIGNED_OUT = 'You are signed out. Sign in again in another tab, then try again here.';

/** A refusal from the API, with a message to show. The status is 0 if the server was not reached. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly problem: Record<string, unknown> = {},
  ) {
    super(message);
  }
}

async function refusal(response: Response): Promise<ApiError> {
  // A proxy's own error page is not JSON.
  const problem = (await response.json().catch(() => ({}))) as Record<string, unknown>;
  const detail =
    typeof problem.detail === 'string' ? problem.detail : `The server answered ${response.status}.`;
  const message = response.status === 401 ? SIGNED_OUT : detail;
  return new ApiError(response.status, message, problem);
}

function unreachable(): never {
  throw new ApiError(0, 'Greenroom cannot be reached. Check your connection and try again.');
}

let wasSignedOut = false;

async function send<Reply>(
  method: string,
  path: string,
  body?: unknown,
  signal?: AbortSignal,
): Promise<Reply> {
  if (wasSignedOut) await renewCsrfToken().catch(unreachable);
  const headers = new Headers({ Accept: 'application/json', 'X-CSRF-Token': csrfToken() });
  const isJson = body !== undefined && !(body instanceof FormData);
  if (isJson) headers.set('Content-Type', 'application/json');
  const response = await fetch(path, {
    method,
    headers,
    signal,
    body: isJson ? JSON.stringify(body) : body,
  }).catch(unreachable);
  if (response.ok || response.status === 401) wasSignedOut = !response.ok;
  if (!response.ok) throw await refusal(response);
  return (response.status === 204 ? undefined : await response.json()) as Reply;
}

/** The JSON API, as the signed-in person. Paths are whole, such as /api/v1/jobs/1. */
export const api = {
  get: <Reply>(path: string): Promise<Reply> => send('GET', path),
  post: <Reply>(path: string, body: unknown = {}, signal?: AbortSignal): Promise<Reply> =>
    send('POST', path, body, signal),
  patch: <Reply>(path: string, body: unknown): Promise<Reply> => send('PATCH', path, body),
  delete: <Reply>(path: string): Promise<Reply> => send('DELETE', path),
};
