import { createGunzip } from 'node:zlib';
import { streamRange } from './byte-ranges.js';
import { asFault, damaged } from './fault.js';

/** Throws a Fault, at the latest after the last chunk, if the file is damaged. */
export async function* gunzip(path: string): AsyncGenerator<Buffer> {
  try {
    yield* streamRange(path, {}, createGunzip({ chunkSize: 1 << 17 }));
  } catch (error) {
    throw asFault(error, damaged('gzip failed to unpack file: it is cut short or corrupt.'));
  }
}
