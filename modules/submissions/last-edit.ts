import { JsonTable, type Staging } from '../staging/index.js';
import type { Happening } from './audit-log.service.js';

/** A quick edit's line for the audit log. It commits with the edit, so a crash cannot lose who made it. */
export function lastEdit(
  staging: Staging,
): JsonTable<{ lastEdit: { revision: number; happening: Happening } }> {
  return new JsonTable(staging.connection, 'meta');
}
