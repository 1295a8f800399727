import type { FeatureModule } from '../database/index.js';
import { OperationsModule } from './operations.module.js';
import { Leftover } from './retention/leftover.entity.js';

export { backUp } from './backup/back-up.js';
export { isInstalled } from './backup/open-database.js';
export { restore } from './backup/restore.js';
export { Verifier } from './verify/verifier.service.js';
export type { Verdict } from './verify/verify-receipt.js';

export const operationsFeature: FeatureModule = { module: OperationsModule, workflowEntities: [Leftover] };
