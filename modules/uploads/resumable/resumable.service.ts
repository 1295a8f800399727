import { createHash, randomBytes } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { copyFile, link, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { Injectable } from '@nestjs/common';
import { type EntityManager, LessThan } from 'typeorm';
import type { Actor } from '../../accounts/index.js';
import { afterCommit, WorkflowStore } from '../../database/index.js';
import { Refusal } from '../../refusal/index.js';
import { Settings } from '../../settings/index.js';
import { formatCount, quoted } from '../../words/index.js';
import { flush } from '../move-durably.js';
import { QuotaService } from '../quota.service.js';
import { namesIn } from '../scratch.service.js';
import { checkedName, type ReceivedFile, UploadStore } from '../upload.store.js';
import { noSuchUpload, ResumableLocks } from './resumable-locks.service.js';
import type { ResumableDto, ResumePointDto, UploadsDto } from './resumable.dto.js';
import { Resumable } from './resumable.entity.js';

export const RESUMABLE_ID = /^[\da-f]{32}$/;

/** Whose each resumable upload is, how far it has got, and how it ends. */
@Injectable()
export class ResumableService {
  constructor(
    private readonly settings: Settings,
    private readonly store: WorkflowStore,
    private readonly files: UploadStore,
    private readonly quota: QuotaService,
    private readonly locks: ResumableLocks,
  ) {}

  get folder(): string {
    return this.settings.dataPath('resumable');
  }

  pathOf(id: string): string {
    return join(this.folder, id);
  }

  find(id: string): Promise<Resumable | null> {
    return this.store.reader.findOneBy(Resumable, { id });
  }

  async ownedBy(actor: Actor, id: string): Promise<Resumable> {
    const upload = RESUMABLE_ID.test(id) ? await this.find(id) : null;
    if (upload?.ownerId !== actor.id) throw noSuchUpload();
    return upload;
  }

  /** Sets the whole length aside from the quota, so that no upload is refused near its end. */
  async open(actor: Actor, givenName: string, bytes: number): Promise<string> {
    const upload = {
      id: randomBytes(16).toString('hex'),
      ownerId: actor.id,
      name: checkedName(givenName),
      bytes,
    };
    const most = this.settings.env.GREENROOM_MAX_ARCHIVE_ENTRIES;
    this.quota.requireFit(bytes, await this.quota.roomFor(actor.id));
    await this.files.requireDiskSpace(bytes);
    await this.store.transaction(async (transaction) => {
      await this.quota.lock(transaction, actor.id);
      if ((await transaction.countBy(Resumable, { ownerId: actor.id })) >= most)
        throw new Refusal(
          'over-limit',
          `You have ${formatCount(most)} unfinished uploads. Discard some, or send the files as one ZIP.`,
        );
      await transaction.insert(Resumable, { ...upload, touchedAt: Date.now() });
      await this.quota.requireKept(transaction, actor.id);
    });
    return upload.id;
  }

  async listFor({ id: ownerId }: Actor): Promise<UploadsDto> {
    const uploads = await this.store.reader.find(Resumable, {
      where: { ownerId },
      order: { touchedAt: 'DESC' },
    });
    return {
      uploads: await Promise.all(uploads.map((upload) => this.describe(upload))),
      limitBytes: this.settings.env.GREENROOM_MAX_UPLOAD_BYTES,
      quotaBytes: this.settings.env.GREENROOM_QUOTA_BYTES,
      usedBytes: await this.quota.usedBy(ownerId),
    };
  }

  /** Lets a client make sure that its file is the one that was begun, and so never join the halves of two. */
  async resumePoint(actor: Actor, id: string): Promise<ResumePointDto> {
    const upload = await this.ownedBy(actor, id);
    // Taking the lock puts off its expiry.
    upload.touchedAt = Date.now();
    const found = await this.locks.during(id, () => this.describe(upload));
    let sum = 0;
    for await (const chunk of chunksOf(this.pathOf(id), found.received)) sum = crc32(chunk, sum);
    return Object.assign(found, { crc32: sum });
  }

  /** Gives a finished upload a second name in `folder`. The upload itself stays until it is used up. */
  async borrow(upload: Resumable, folder: string): Promise<ReceivedFile> {
    const { id, name, bytes } = upload;
    const path = join(folder, id);
    await this.locks.during(id, async () => {
      const { received } = await this.describe(upload);
      if (received !== bytes) {
        const message = `Only ${formatCount(received)} of the ${formatCount(bytes)} bytes of ${quoted(name)} have arrived. Finish its upload first.`;
        throw new Refusal('conflict', message, { field: 'files' });
      }
    });
    // Not every file system has hard links.
    await link(this.pathOf(id), path).catch(() => copyFile(this.pathOf(id), path));
    await flush(path);
    return {
      name,
      bytes,
      path,
      sha256: upload.sha256 ?? (await this.checksum(upload, path)),
      resumableId: id,
    };
  }

  async useUp(transaction: EntityManager, id: string): Promise<void> {
    const { affected } = await transaction.delete(Resumable, { id });
    if (affected !== 1) throw noSuchUpload();
    afterCommit(transaction, () => rm(this.pathOf(id), { force: true }));
  }

  /** The file goes first, since on a full disk the database needs the room. */
  async discard(id: string): Promise<void> {
    await rm(this.pathOf(id), { force: true });
    await this.store.transaction((transaction) => transaction.delete(Resumable, { id }));
  }

  async sweep(): Promise<void> {
    const abandoned = { touchedAt: LessThan(Date.now() - this.lifeMs) };
    if (await this.store.reader.existsBy(Resumable, abandoned))
      await this.store.transaction((transaction) => transaction.delete(Resumable, abandoned));
    // A row is made before its file, so a file without one is nobody's.
    for (const id of await namesIn(this.folder)) {
      if (RESUMABLE_ID.test(id) && !(await this.find(id))) await rm(this.pathOf(id), { force: true });
    }
  }

  private get lifeMs(): number {
    return this.settings.env.GREENROOM_UNFINISHED_UPLOAD_HOURS * 3_600_000;
  }

  private async describe({ id, name, bytes, touchedAt }: Resumable): Promise<ResumableDto> {
    const file = await stat(this.pathOf(id)).catch(() => undefined);
    return {
      id,
      name,
      bytes,
      received: file?.size ?? 0,
      expiresAt: new Date(touchedAt + this.lifeMs).toISOString(),
    };
  }

  private async checksum({ id, bytes }: Resumable, path: string): Promise<string> {
    const hash = createHash('sha256');
    for await (const chunk of chunksOf(path, bytes)) hash.update(chunk);
    const sha256 = hash.digest('hex');
    await this.store.transaction((transaction) => transaction.update(Resumable, { id }, { sha256 }));
    return sha256;
  }
}

/** Each chunk takes about a millisecond to sum, and other requests are served between them. */
function chunksOf(path: string, length: number): AsyncIterable<Buffer> | Buffer[] {
  return length === 0 ? [] : createReadStream(path, { end: length - 1, highWaterMark: 256 * 1024 });
}
