import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { QuotaService } from './quota.service.js';
import { ResumableService } from './resumable/resumable.service.js';
import { type ReceivedFile, UploadStore } from './upload.store.js';

/** Turns received files into kept ones, together with the rows that name them. */
@Injectable()
export class UploadKeeper {
  constructor(
    private readonly quota: QuotaService,
    private readonly resumables: ResumableService,
    private readonly store: UploadStore,
  ) {}

  /**
   * `record` writes the rows, and may refuse. The files move only after it, as the last step before the
   * commit: so a refusal keeps no bytes and uses up no resumable upload, and no row names a missing file.
   */
  async keep<Result>(
    transaction: EntityManager,
    userId: number,
    files: readonly ReceivedFile[],
    record: () => Promise<Result>,
  ): Promise<Result> {
    await this.quota.lock(transaction, userId);
    const result = await record();
    for (const { resumableId } of files)
      if (resumableId) await this.resumables.useUp(transaction, resumableId);
    await this.quota.requireKept(transaction, userId);
    await this.store.keep(files);
    return result;
  }
}
