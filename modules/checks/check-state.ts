import { type Axis, JsonTable, type Staging } from '../staging/index.js';
import type { AxisTotalsJson } from './axis-totals.js';
import type { CatalogFacts } from './catalog-view.js';
import type { Target } from './target.js';

export interface RuleCount {
  found: number;
  /** Of those, the ones in a part that is to be promoted. */
  promoted: number;
}

interface CheckState {
  target: Target;
  catalog: CatalogFacts;
  totals: Record<Axis, AxisTotalsJson>;
  ruleCounts: Record<string, RuleCount>;
}

/** What the checks keep in a staging file's `meta` table. */
export function checkState(staging: Staging): JsonTable<CheckState> {
  return new JsonTable(staging.connection, 'meta');
}
