import { Module } from '@nestjs/common';
import { MultipartService } from './multipart.service.js';
import { UploadStore } from './upload.store.js';
import { UrlFetcher } from './url-fetcher.service.js';

const SHARED = [UploadStore, MultipartService, UrlFetcher];

@Module({ providers: SHARED, exports: SHARED })
export class UploadsModule {}
