import { Module } from '@nestjs/common';
import { UploadKeeper } from './keeper.service.js';
import { MultipartService } from './multipart.service.js';
import { QuotaService } from './quota.service.js';
import { ResumableLocks } from './resumable/resumable-locks.service.js';
import { ResumableController } from './resumable/resumable.controller.js';
import { ResumableService } from './resumable/resumable.service.js';
import { TusService } from './resumable/tus.service.js';
import { Scratch } from './scratch.service.js';
import { Sweeper } from './sweeper.service.js';
import { UploadStore } from './upload.store.js';
import { UrlFetcher } from './url-fetcher.service.js';

const SHARED = [MultipartService, QuotaService, Scratch, Sweeper, UploadKeeper, UploadStore, UrlFetcher];

@Module({
  controllers: [ResumableController],
  providers: [...SHARED, ResumableLocks, ResumableService, TusService],
  exports: SHARED,
})
export class UploadsModule {}
