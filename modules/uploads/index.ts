import type { FeatureModule } from '../database/index.js';
import { Resumable } from './resumable/resumable.entity.js';
import { UploadsModule } from './uploads.module.js';

export { UploadKeeper } from './keeper.service.js';
export { flush, moveDurably } from './move-durably.js';
export { MultipartService } from './multipart.service.js';
export { QuotaService } from './quota.service.js';
export type { ResumableDto, ResumePointDto, UploadsDto } from './resumable/resumable.dto.js';
export { namesIn, Scratch } from './scratch.service.js';
export { type Chore, Sweeper } from './sweeper.service.js';
export { type ReceivedFile, UploadStore } from './upload.store.js';
export { UploadsModule } from './uploads.module.js';
export { FetchRefusal, OVER_QUOTA, UrlFetcher } from './url-fetcher.service.js';

export const uploadsFeature: FeatureModule = { module: UploadsModule, workflowEntities: [Resumable] };
