import type { FeatureModule } from '../database/index.js';
import { Resumable } from './resumable/resumable.entity.js';
import { UploadsModule } from './uploads.module.js';

export * from './keeper.service.js';
export * from './move-durably.js';
export * from './multipart.service.js';
export * from './quota.service.js';
export type { ResumableDto, ResumePointDto, UploadsDto } from './resumable/resumable.dto.js';
export * from './scratch.service.js';
export * from './sweeper.service.js';
export * from './upload.store.js';
export * from './uploads.module.js';
export * from './url-fetcher.service.js';

export const uploadsFeature: FeatureModule = { module: UploadsModule, workflowEntities: [Resumable] };
