import type { FeatureModule } from '../../database/index.js';
import { TarballModule } from './tarball.module.js';
import { UploadToken } from './upload-token.entity.js';

export { GeneNetworkApi, genenetworkReply } from './genenetwork-reply.js';
export { TarballModule } from './tarball.module.js';
export { UploadTokens } from './upload-tokens.service.js';

export const tarballFeature: FeatureModule = { module: TarballModule, workflowEntities: [UploadToken] };
