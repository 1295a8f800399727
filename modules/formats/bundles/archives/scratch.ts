import { createWriteStream } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { formatCount } from '../../../words/index.js';
import type { ReadingLimits } from '../../limits.js';
import { Fault } from './fault.js';

/** Below this, an upload does no harm however well it was packed. */
const BOMB_FLOOR_BYTES = 256e6;

/**
 * The only place that unpacking writes to. Files are numbered, so that no name from an upload reaches
 * the disk, and one allowance covers every layer of packing.
 */
export class Scratch {
  private folder?: string;
  private paths = 0;
  private bytes = 0;
  private entries = 0;

  constructor(
    private readonly parent: string,
    readonly limits: ReadingLimits,
    private uploadedBytes: number,
  ) {}

  async newPath(): Promise<string> {
    this.folder ??= await mkdtemp(join(this.parent, 'unpacked-'));
    return join(this.folder, String(++this.paths));
  }

  async write(chunks: AsyncIterable<Uint8Array>): Promise<{ path: string; bytes: number }> {
    const path = await this.newPath();
    const file = createWriteStream(path, { flags: 'wx' });
    await pipeline(this.metered(chunks), file);
    return { path, bytes: file.bytesWritten };
  }

  async *metered(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      this.expectBytes(chunk.length);
      this.bytes += chunk.length;
      yield chunk;
    }
  }

  /** Refuses at once what is known not to fit. */
  expectBytes(more: number): void {
    const total = this.bytes + more;
    if (total > this.limits.unpackedBytes) {
      throw new Fault(
        'limit.exceeded',
        `Unpacked, the upload is over the limit of ${formatCount(this.limits.unpackedBytes)} bytes. ` +
          'Split it into several submissions, or ask the admin to raise the limit.',
      );
    }
    if (total > Math.max(BOMB_FLOOR_BYTES, this.uploadedBytes * this.limits.expansion)) {
      throw new Fault(
        'limit.exceeded',
        `This unpacks to over ${formatCount(this.limits.expansion)} times its size, as a decompression bomb does. ` +
          'If it is real data, upload the tables uncompressed, or ask the admin to raise the limit.',
      );
    }
  }

  /** For a file that came after the others. */
  countUpload(bytes: number): void {
    this.uploadedBytes += bytes;
  }

  countEntries(more: number): void {
    this.entries += more;
    if (this.entries > this.limits.archiveEntries) {
      throw new Fault(
        'limit.exceeded',
        `The upload is over the limit of ${formatCount(this.limits.archiveEntries)} archive entries. ` +
          'Pack only the control file and the tables that it names.',
      );
    }
  }
}
