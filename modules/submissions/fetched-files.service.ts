import { Injectable } from '@nestjs/common';
import { WorkflowStore } from '../database/index.js';
import type { FetchFile } from '../formats/index.js';
import { changedHands, JobService, type RunningJob } from '../jobs/index.js';
import { Refusal } from '../refusal/index.js';
import { Settings } from '../settings/index.js';
import {
  FetchRefusal,
  OVER_QUOTA,
  QuotaService,
  type ReceivedFile,
  UploadKeeper,
  UploadStore,
  UrlFetcher,
} from '../uploads/index.js';
import { formatCount } from '../words/index.js';
import { FileService, type KeptFile } from './file.service.js';
import type { Submission } from './submission.entity.js';
import { Upload } from './upload.entity.js';

/** Files that a control file gives as URLs. Each is kept like an upload, so reading again gives the same data. */
@Injectable()
export class FetchedFiles {
  constructor(
    private readonly settings: Settings,
    private readonly store: WorkflowStore,
    private readonly files: FileService,
    private readonly uploads: UploadStore,
    private readonly keeper: UploadKeeper,
    private readonly quota: QuotaService,
    private readonly fetcher: UrlFetcher,
    private readonly jobs: JobService,
  ) {}

  /** For one reading of the files. They share its limits of time and size. */
  async fetcherFor(submission: Submission, job: RunningJob): Promise<FetchFile> {
    const { GREENROOM_MAX_UPLOAD_BYTES: mostBytes, GREENROOM_MAX_ARCHIVE_ENTRIES: mostFiles } =
      this.settings.env;
    const inUse: KeptFile[] = await this.files.inUse(submission);
    let clock: AbortSignal | undefined;
    return async (url) => {
      let file = inUse.find((each) => each.url === url);
      if (!file) {
        if (inUse.length >= mostFiles)
          return { refusal: `a submission has at most ${formatCount(mostFiles)} files` };
        job.progress(0, 'Fetching the files that are given as URLs');
        clock ??= this.fetcher.startClock();
        const bytes = inUse.reduce((left, each) => left - each.bytes, mostBytes);
        const quotaBytes = await this.quota.roomFor(submission.ownerId);
        try {
          const received = await this.fetcher.fetch(url, { bytes, quotaBytes, clock });
          file = await this.keep(submission, job, url, received);
        } catch (error) {
          if (error instanceof FetchRefusal) return { refusal: error.message };
          throw error;
        }
        inUse.push(file);
      }
      return { path: this.uploads.pathOf(file.sha256), bytes: file.bytes };
    };
  }

  private async keep(
    { id: submissionId, ownerId: uploaderId, revision: addedIn }: Submission,
    job: RunningJob,
    url: string,
    received: ReceivedFile,
  ): Promise<KeptFile> {
    const { name, sha256, bytes } = received;
    const file = { name, sha256, bytes, url };
    try {
      await this.store.transaction(async (transaction) => {
        if (!(await this.jobs.holds(transaction, job))) throw changedHands();
        await this.keeper.keep(transaction, uploaderId, [received], () =>
          transaction.insert(Upload, { ...file, submissionId, uploaderId, addedIn, createdAt: Date.now() }),
        );
      });
      return file;
    } catch (error) {
      // Another upload has taken the room while the file was on its way.
      throw error instanceof Refusal && error.reason === 'over-limit' ? new FetchRefusal(OVER_QUOTA) : error;
    } finally {
      await this.uploads.discard(received);
    }
  }
}
