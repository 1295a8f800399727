import { DetailedError, Upload } from 'tus-js-client';
import { SIGNED_OUT } from '../lib/api.js';
import { csrfToken } from '../lib/page.js';
import { UPLOADS } from './unfinished.js';

/** Small enough for most proxies, and for little to be lost where one holds a request back until it is whole. */
const CHUNK_BYTES = 16_000_000;
/** About ten minutes without progress. */
const RETRY_DELAYS_MS = [500, 1000, 2000, ...Array<number>(120).fill(5000)];
/** A connection can die without either end being told. */
const SILENCE_MS = 60_000;

export interface Watcher {
  signal: AbortSignal;
  onProgress(bytes: number): void;
  onConnectionLost(): void;
}

const headers = (): Record<string, string> => ({ 'X-CSRF-Token': csrfToken() });

function answerIn(error: Error): { status: number; detail?: string; diskFull?: boolean } {
  const response = error instanceof DetailedError ? error.originalResponse : null;
  const status = response?.getStatus() ?? 0;
  try {
    return { ...(JSON.parse(response?.getBody() ?? '') as object), status };
  } catch {
    return { status };
  }
}

function explain(error: Error): Error {
  const { status, detail } = answerIn(error);
  if (status === 401) return new Error(`${SIGNED_OUT} What has arrived is kept.`);
  if (detail) return new Error(detail);
  if (status === 413)
    return new Error(
      'A proxy in front of Greenroom refused a part of the upload as too large. Tell an admin.',
    );
  const cause = status === 0 ? 'The connection was lost.' : `The server answered ${status}.`;
  return new Error(`${cause} What has arrived is kept: upload again to go on.`);
}

/** A browser refuses to read a file that has changed since it was chosen, and reports that as a lost connection. */
async function requireReadable(file: File): Promise<void> {
  await file
    .slice(0, 1)
    .arrayBuffer()
    .catch(() => {
      throw new Error(`${file.name} has changed or moved since you chose it. Choose it again.`);
    });
}

/** Sends a file, or the rest of the upload `begunId`, and gives the upload's id. */
export async function transfer(file: File, begunId: string | undefined, watcher: Watcher): Promise<string> {
  await requireReadable(file);
  watcher.signal.throwIfAborted();
  const upload = new Upload(file, {
    endpoint: UPLOADS,
    uploadUrl: begunId && `${UPLOADS}/${begunId}`,
    metadata: { filename: file.name },
    headers: headers(),
    chunkSize: CHUNK_BYTES,
    retryDelays: RETRY_DELAYS_MS,
    // The server's list says what can be resumed, from any browser.
    storeFingerprintForResuming: false,
  });
  let silence: ReturnType<typeof setTimeout> | undefined;
  const expectNews = (): void => {
    clearTimeout(silence);
    silence = setTimeout(() => {
      watcher.onConnectionLost();
      void upload.abort().then(() => upload.start());
    }, SILENCE_MS);
  };
  try {
    await new Promise((resolve, reject) => {
      watcher.signal.addEventListener('abort', () => reject(new Error('Paused.')));
      upload.options.onBeforeRequest = expectNews;
      upload.options.onSuccess = resolve;
      upload.options.onError = (error) => reject(explain(error));
      upload.options.onProgress = (bytes) => {
        expectNews();
        watcher.onProgress(bytes);
      };
      upload.options.onShouldRetry = (error) => {
        const { status, diskFull } = answerIn(error);
        if (diskFull || ![0, 408, 409, 502, 503, 504].includes(status)) return false;
        requireReadable(file).catch(reject);
        watcher.onConnectionLost();
        return true;
      };
      upload.start();
    });
  } finally {
    await upload.abort();
    clearTimeout(silence);
  }
  return upload.url?.split('/').at(-1) ?? '';
}

export async function discard(id: string): Promise<void> {
  await Upload.terminate(`${UPLOADS}/${id}`, { headers: headers() }).catch((error: unknown) => {
    const { status, detail } = answerIn(error as Error);
    if (status !== 404)
      throw new Error(detail ?? 'It could not be discarded. Check your connection and try again.');
  });
}
