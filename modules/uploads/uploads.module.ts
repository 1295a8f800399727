import { Module } from '@nestjs/common';
import { MultipartService } from './multipart.service.js';
import { UploadStore } from './upload.store.js';

@Module({ providers: [UploadStore, MultipartService], exports: [UploadStore, MultipartService] })
export class UploadsModule {}
