import { createWriteStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { FileStore } from '@tus/file-store';
import { Upload } from '@tus/server';
import type { ResumableService } from './resumable.service.js';

/** tus's file store, with what it knows of each upload in the workflow store. */
export class TusStore extends FileStore {
  constructor(private readonly resumables: ResumableService) {
    super({
      directory: resumables.folder,
      configstore: {
        get: async (id) => {
          const row = await resumables.find(id);
          return row
            ? new Upload({ id, size: row.bytes, offset: 0, metadata: { filename: row.name } })
            : undefined;
        },
        // The row is made beforehand, and never changes.
        set: () => Promise.resolve(),
        delete: (id) => resumables.discard(id),
      },
    });
    // The quota needs the length from the start.
    this.extensions = ['creation', 'creation-with-upload', 'termination'];
  }

  /** The library's own hides the cause of a failure, and a full disk must be told from the rest. */
  override async write(source: Readable, id: string, offset: number): Promise<number> {
    const file = createWriteStream(this.resumables.pathOf(id), { flags: 'r+', start: offset });
    await pipeline(source, file);
    return offset + file.bytesWritten;
  }

  override remove(id: string): Promise<void> {
    return this.resumables.discard(id);
  }
}
