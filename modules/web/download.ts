import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';

type Chunk = string | Uint8Array;

/**
 * Streams a file to the client, at the client's pace. An error before the first chunk still gets a proper
 * answer; a later one breaks the connection, so that part of a file never passes for the whole.
 */
export async function sendDownload(
  response: Response,
  { fileName, contentType }: { fileName: string; contentType: string },
  chunks: AsyncIterable<Chunk> | Iterable<Chunk>,
): Promise<void> {
  const source = (async function* (): AsyncGenerator<Chunk> {
    yield* chunks;
  })();
  const first = await source.next();
  try {
    response.attachment(fileName.replace(/[\p{C}/\\:*?"<>|]/gu, '_')).type(contentType);
    if (!first.done) response.write(first.value);
    await pipeline(source, response);
  } catch (error) {
    const clientLeft = /^ERR_STREAM_(PREMATURE_CLOSE|UNABLE_TO_PIPE)$/;
    if (!clientLeft.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
  } finally {
    await source.return(undefined);
  }
}
