import type { FeatureModule } from '../database/index.js';
import { Job } from './job.entity.js';
import { JobsModule } from './jobs.module.js';

export { JobDispatcher } from './job.dispatcher.js';
export { hasEnded, Job, type JobAttempt, type JobState } from './job.entity.js';
export { changedHands, type JobRequest, JobService } from './job.service.js';
export {
  HandlesJob,
  type JobFailure,
  type JobHandler,
  type JobPayloads,
  type RunningJob,
} from './job-handler.js';
export { JobView } from './job-view.service.js';
export { runJobs } from './run-job.js';

export const jobsFeature: FeatureModule = { module: JobsModule, workflowEntities: [Job] };
