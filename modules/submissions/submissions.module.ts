import { Module } from '@nestjs/common';
import { CatalogModule } from '../catalog/index.js';
import { UploadsModule } from '../uploads/index.js';
import { FileApiController } from './api/file-api.controller.js';
import { FixApiController } from './api/fix-api.controller.js';
import { SubmissionApiController } from './api/submission-api.controller.js';
import { AuditLog } from './audit-log.service.js';
import { EditService } from './edit.service.js';
import { FetchedFiles } from './fetched-files.service.js';
import { FileService } from './file.service.js';
import { FreshnessService } from './freshness.service.js';
import { IntakeService } from './intake.service.js';
import { DetailsFormService } from './pages/details-form.service.js';
import { FilePageController } from './pages/file-page.controller.js';
import { IssuePageController } from './pages/issue-page.controller.js';
import { IssueViewService } from './pages/issue-view.service.js';
import { SubmissionFrame } from './pages/submission-frame.service.js';
import { SubmissionPageController } from './pages/submission-page.controller.js';
import { TablePageController } from './pages/table-page.controller.js';
import { ReportService } from './report.service.js';
import { StageJobs } from './stage-jobs.service.js';
import { StageHandler } from './stage.handler.js';
import { StagingSweep } from './staging-sweep.service.js';
import { StagingStore } from './staging.store.js';
import { SubmissionAccess } from './submission-access.service.js';
import { SubmissionRepository } from './submission.repository.js';
import { SubmissionService } from './submission.service.js';
import { TransitionService } from './transition.service.js';

const SHARED = [
  AuditLog,
  EditService,
  FileService,
  IntakeService,
  ReportService,
  StagingStore,
  SubmissionAccess,
  SubmissionFrame,
  SubmissionRepository,
  SubmissionService,
  TransitionService,
];

@Module({
  imports: [CatalogModule, UploadsModule],
  controllers: [
    SubmissionApiController,
    FileApiController,
    FixApiController,
    // First among the pages, so that /submissions/new is not taken for a submission's number.
    SubmissionPageController,
    IssuePageController,
    TablePageController,
    FilePageController,
  ],
  providers: [
    ...SHARED,
    DetailsFormService,
    IssueViewService,
    FetchedFiles,
    FreshnessService,
    StagingSweep,
    StageHandler,
    StageJobs,
  ],
  exports: SHARED,
})
export class SubmissionsModule {}
