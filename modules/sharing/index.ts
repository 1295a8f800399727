import type { FeatureModule } from '../database/index.js';
import { PreviewLink } from './preview-link.entity.js';
import { SharingModule } from './sharing.module.js';

export const sharingFeature: FeatureModule = { module: SharingModule, workflowEntities: [PreviewLink] };
