import type { FeatureModule } from '../database/index.js';
import { AuditEvent } from './audit-event.entity.js';
import { AnalystOpening, Collaborator } from './grant.entity.js';
import { Submission } from './submission.entity.js';
import { SubmissionsModule } from './submissions.module.js';
import { Upload } from './upload.entity.js';

export { answer, FixesInput, PageQuery, SubmissionDto, submissionDto } from './api/submission.dto.js';
export * from './audit-event.entity.js';
export * from './audit-log.service.js';
export * from './edit.service.js';
export { FileService } from './file.service.js';
export * from './form-values.js';
export * from './grant.entity.js';
export * from './intake.service.js';
export * from './pages/form-answer.js';
export * from './pages/kind-words.js';
export * from './pages/notice.js';
export { CursorQuery, TableQuery } from './pages/page.dto.js';
export * from './pages/submission-frame.service.js';
export * from './pages/table-view.js';
export * from './report.service.js';
export * from './staging.store.js';
export * from './submission-access.service.js';
export * from './submission.entity.js';
export * from './submission.repository.js';
export * from './submission.service.js';
export * from './submissions.module.js';
export * from './transition.service.js';
export * from './transitions.js';

export const submissionsFeature: FeatureModule = {
  module: SubmissionsModule,
  workflowEntities: [Submission, Upload, AuditEvent, Collaborator, AnalystOpening],
};
