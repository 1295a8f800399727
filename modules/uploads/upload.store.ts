import { createHash, randomUUID } from 'node:crypto';
import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, rm, statfs } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Injectable } from '@nestjs/common';
import { Refusal } from '../refusal/index.js';
import { Settings } from '../settings/index.js';
import { diskFull } from '../web/index.js';
import { quoted } from '../words/index.js';
import { moveDurably } from './move-durably.js';

/** A file that has arrived whole, and waits in the temporary folder to be kept or discarded. */
export interface ReceivedFile {
  name: string;
  path: string;
  sha256: string;
  bytes: number;
  /** The resumable upload that keeping it uses up. */
  resumableId?: string;
}

const LONGEST_NAME = 255;

/** The name is only ever shown or matched against a control file: it is never a path on this machine. */
export function checkedName(given: string): string {
  const name = given.replace(/\p{Cc}/gu, '').trim();
  if (name === '' || name.length > LONGEST_NAME) {
    throw new Refusal(
      'malformed',
      `The file name ${quoted(given)} must have 1 to ${LONGEST_NAME} characters. Rename it.`,
    );
  }
  return name;
}

/** Uploaded bytes, kept as they came under the name of their SHA-256, and never changed. */
@Injectable()
export class UploadStore {
  constructor(private readonly settings: Settings) {}

  pathOf(sha256: string): string {
    return this.settings.dataPath('uploads', sha256.slice(0, 2), sha256);
  }

  /** Streams to disk. `onBytes` may throw to stop it. */
  async receive(
    givenName: string,
    source: Readable,
    onBytes?: (count: number) => void,
    folder = this.settings.dataPath('tmp'),
  ): Promise<ReceivedFile> {
    const name = checkedName(givenName);
    const path = join(folder, `upload-${randomUUID()}`);
    await mkdir(folder, { recursive: true });
    const hash = createHash('sha256');
    let bytes = 0;
    async function* measure(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
      for await (const chunk of chunks) {
        onBytes?.(chunk.length);
        bytes += chunk.length;
        hash.update(chunk);
        yield chunk;
      }
    }
    try {
      await pipeline(source, measure, createWriteStream(path, { flags: 'wx', mode: 0o440, flush: true }));
    } catch (error) {
      await rm(path, { force: true });
      throw error;
    }
    return { name, path, sha256: hash.digest('hex'), bytes };
  }

  /** Only for `UploadKeeper`, whose lock keeps retention from removing a file meanwhile. Safe to repeat. */
  async keep(files: readonly ReceivedFile[]): Promise<void> {
    for (const { path, sha256 } of files) {
      if (!existsSync(this.pathOf(sha256))) await moveDurably(path, this.pathOf(sha256));
    }
  }

  /** Refuses at once what would fill the disk, and so stop everyone's work, an hour later. */
  async requireDiskSpace(bytes: number): Promise<void> {
    const { blocks, bavail, bsize } = await statfs(this.settings.dataPath());
    // Some network file systems report no size at all.
    if (blocks > 0 && bytes > bavail * bsize) throw diskFull();
  }

  /** Harmless for a file that has been kept. */
  discard({ path }: ReceivedFile): Promise<void> {
    return rm(path, { force: true });
  }
}
