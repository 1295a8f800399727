import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import type { Transform } from 'node:stream';

/** Shorter than `length` where the file ends first. */
export async function readRange(path: string, start: number, length: number): Promise<Buffer> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, start);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

/** A file's bytes, through a decompressor if one is given. The file is closed however the reading ends. */
export async function* streamRange(
  path: string,
  range: { start?: number; end?: number },
  decompressor?: Transform,
): AsyncGenerator<Buffer> {
  const file = createReadStream(path, range);
  try {
    if (decompressor) file.on('error', (error) => decompressor.destroy(error)).pipe(decompressor);
    yield* (decompressor ?? file) as AsyncIterable<Buffer>;
  } finally {
    file.destroy();
  }
}
