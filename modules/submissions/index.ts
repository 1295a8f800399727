import type { FeatureModule } from '../database/index.js';
import { AuditEvent } from './audit-event.entity.js';
import { AnalystOpening, Collaborator } from './grant.entity.js';
import { Submission } from './submission.entity.js';
import { SubmissionsModule } from './submissions.module.js';
import { Upload } from './upload.entity.js';

export { answer, FixesInput, PageQuery, type SubmissionDto, submissionDto } from './api/submission.dto.js';
export { AuditEvent } from './audit-event.entity.js';
export { AuditLog } from './audit-log.service.js';
export { EditService } from './edit.service.js';
export { FileService } from './file.service.js';
export { AsFlag, AsWholeNumber, OptionalFlag, OptionalText, RevisionInput, Trimmed } from './form-values.js';
export {
  AnalystOpening,
  Collaborator,
  COLLABORATOR_ACCESS,
  type CollaboratorAccess,
} from './grant.entity.js';
export { IntakeService } from './intake.service.js';
export { answerForm, type SubmissionForm } from './pages/form-answer.js';
export { KIND_WORDS } from './pages/kind-words.js';
export { noticeOf } from './pages/notice.js';
export { CursorQuery, TableQuery } from './pages/page.dto.js';
export { statusOf } from './pages/progress.js';
export { SubmissionFrame } from './pages/submission-frame.service.js';
export { tableView } from './pages/table-view.js';
export { ReportService, type SubmissionReport } from './report.service.js';
export { StagingStore } from './staging.store.js';
export { meets, SubmissionAccess, submits, SUBMITTING_ROLES } from './submission-access.service.js';
export { type State, STATES, Submission } from './submission.entity.js';
export { LockedSubmission, SubmissionRepository } from './submission.repository.js';
export { SubmissionService } from './submission.service.js';
export { SubmissionsModule } from './submissions.module.js';
export { TransitionService } from './transition.service.js';
export {
  conflict,
  EDITABLE_STATES,
  nextState,
  requireRevision,
  requireState,
  TRANSITIONS,
  UNREAD,
} from './transitions.js';

export const submissionsFeature: FeatureModule = {
  module: SubmissionsModule,
  workflowEntities: [Submission, Upload, AuditEvent, Collaborator, AnalystOpening],
};
