import { createReadStream, type Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import { DetailedError, Upload } from 'tus-js-client';
import type { InputFile } from '../../modules/formats/index.js';
import { Refusal } from '../../modules/refusal/index.js';
import type { ResumableDto, ResumePointDto } from '../../modules/uploads/index.js';
import { formatCount } from '../../modules/words/index.js';
import { printable } from '../terminal/printable.js';
import type { RemoteServer } from './remote-server.js';

/** As it was before any of it was read. */
export type LocalFile = InputFile & Pick<Stats, 'size' | 'mtimeMs'>;

const CHUNK_BYTES = 16_000_000;
const RETRY_DELAYS_MS = [500, 1000, 2000, 4000, 8000, 15_000, 30_000];
const SILENCE_MS = 300_000;
const PASSING_STATUSES = [0, 408, 409, 502, 503, 504];

function problemOf(error: Error): { status: number; detail?: string; diskFull?: boolean } {
  const reply = error instanceof DetailedError ? error.originalResponse : null;
  const isProblem = reply?.getHeader('Content-Type')?.includes('problem+json') && reply.getBody();
  return { status: reply?.getStatus() ?? 0, ...(isProblem ? (JSON.parse(isProblem) as object) : {}) };
}

function interrupted({ name }: LocalFile, cause: string): Refusal {
  return new Refusal(
    'unavailable',
    printable(`Sending ${name} stopped: ${cause}. Run the same command again to go on from there.`),
  );
}

/** The upload that holds the start of this very file. A name and a size do not prove that. */
async function begunUpload(
  server: RemoteServer,
  file: LocalFile,
  unfinished: readonly ResumableDto[],
): Promise<string | undefined> {
  for (const { id, name, bytes } of unfinished) {
    if (name !== file.name.trim() || bytes !== file.size) continue;
    const { received, crc32: expected } = await server.get<ResumePointDto>(`/uploads/${id}`);
    let sum = 0;
    if (received > 0) {
      for await (const chunk of createReadStream(file.path, { end: received - 1 }))
        sum = crc32(chunk as Buffer, sum);
    }
    if (sum !== expected) continue;
    console.error(
      printable(`Resuming ${name} after ${formatCount(received)} of ${formatCount(bytes)} bytes.`),
    );
    return id;
  }
  return undefined;
}

/** Sends what the server lacks of a file, by tus, and gives the upload's id. */
export async function sendFile(
  server: RemoteServer,
  file: LocalFile,
  unfinished: readonly ResumableDto[],
  onProgress: (bytes: number) => void,
): Promise<string> {
  const { url: endpoint, headers } = server.addressOf('/uploads');
  const begunId = await begunUpload(server, file, unfinished);
  const source = createReadStream(file.path);
  const upload = new Upload(source as never, {
    endpoint,
    headers,
    uploadUrl: begunId && `${endpoint}/${begunId}`,
    metadata: { filename: file.name },
    chunkSize: CHUNK_BYTES,
    retryDelays: RETRY_DELAYS_MS,
    onShouldRetry: (error) => {
      const { status, diskFull } = problemOf(error);
      return !diskFull && PASSING_STATUSES.includes(status);
    },
  });
  let silence: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      silence = setTimeout(() => reject(interrupted(file, 'the server no longer answers')), SILENCE_MS);
      source.on('error', (error) => reject(interrupted(file, error.message)));
      upload.options.onSuccess = resolve;
      upload.options.onProgress = (bytes) => {
        silence?.refresh();
        onProgress(bytes);
      };
      upload.options.onError = (error) => {
        const { status, detail } = problemOf(error);
        if (detail) reject(new Refusal('unavailable', printable(detail)));
        else
          reject(
            interrupted(
              file,
              status === 0 ? 'the connection failed' : `the server answered with the status ${status}`,
            ),
          );
      };
      upload.start();
    });
  } finally {
    clearTimeout(silence);
    await upload.abort();
    source.destroy();
  }
  return upload.url?.split('/').at(-1) ?? '';
}

export async function localFile(file: InputFile): Promise<LocalFile> {
  const found = await stat(file.path);
  if (!found.isFile())
    throw new Refusal('malformed', `${file.path} is a pipe or a device. Save it as a file, and try again.`);
  return { ...file, size: found.size, mtimeMs: found.mtimeMs };
}

export async function requireUnchanged({ path, size, mtimeMs }: LocalFile): Promise<void> {
  const now = await stat(path);
  if (now.size !== size || now.mtimeMs !== mtimeMs)
    throw new Refusal('conflict', `${path} changed while it was being sent. Save it, and try again.`);
}
