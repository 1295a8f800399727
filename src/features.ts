import { accountsFeature } from '../modules/accounts/index.js';
import { catalogFeature } from '../modules/catalog/index.js';
import { categoriesFeature } from '../modules/catalog/index.js';
import { datasetsFeature } from '../modules/catalog/index.js';
import type { FeatureModule } from '../modules/database/index.js';
import { discussionFeature } from '../modules/discussion/index.js';
import { gemmaFeature } from '../modules/genenetwork/index.js';
import { readApiFeature } from '../modules/genenetwork/index.js';
import { tarballFeature } from '../modules/genenetwork/index.js';
import { jobsFeature } from '../modules/jobs/index.js';
import { mappingFeature } from '../modules/mapping/index.js';
import { ncbiFeature } from '../modules/ncbi/index.js';
import { operationsFeature } from '../modules/operations/index.js';
import { exportFeature } from '../modules/preview/index.js';
import { previewFeature } from '../modules/preview/index.js';
import { promotionFeature } from '../modules/promotion/index.js';
import { reviewFeature } from '../modules/review/index.js';
import { sharingFeature } from '../modules/sharing/index.js';
import { submissionsFeature } from '../modules/submissions/index.js';
import { uploadsFeature } from '../modules/uploads/index.js';
import { webFeature } from '../modules/web/index.js';
import { gridFeature } from '../modules/workbench/index.js';
import { historyFeature } from '../modules/workbench/index.js';
import { toolsFeature } from '../modules/workbench/index.js';

export const FEATURES: readonly FeatureModule[] = [
  webFeature,
  accountsFeature,
  jobsFeature,
  ncbiFeature,
  catalogFeature,
  categoriesFeature,
  datasetsFeature,
  uploadsFeature,
  submissionsFeature,
  gridFeature,
  historyFeature,
  toolsFeature,
  promotionFeature,
  discussionFeature,
  exportFeature,
  previewFeature,
  sharingFeature,
  reviewFeature,
  mappingFeature,
  gemmaFeature,
  readApiFeature,
  tarballFeature,
  operationsFeature,
];
