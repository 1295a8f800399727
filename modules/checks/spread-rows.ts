import type { Axis, Cells } from '../staging/index.js';
import type { CheckContext } from './check-context.js';

/** Enough for a correlation, or a share of calls, to within a few per cent. */
const SPREAD_ROWS = 512;

/**
 * The cells of a bounded number of features, evenly spread by id. The choice depends only on which features
 * there are, so a check after an edit sees the same rows as a fresh one.
 */
function spreadRows({ staging, totals }: CheckContext, axis: Axis): Cells[] {
  if (totals[axis].features === 0) return [];
  const idFrom = (from: number, order: 'ASC' | 'DESC'): number | undefined =>
    staging.connection
      .sql<{ id: number }>(
        `SELECT id FROM summary WHERE axis = ? AND in_data AND id >= ? ORDER BY id ${order} LIMIT 1`,
      )
      .get(axis, from)?.id;
  const [first = 0, last = 0] = [idFrom(0, 'ASC'), idFrom(0, 'DESC')];
  const stride = totals[axis].features <= SPREAD_ROWS ? 0 : (last - first + 1) / SPREAD_ROWS;
  const rows: Cells[] = [];
  for (let id: number | undefined = first; id !== undefined && rows.length < SPREAD_ROWS;) {
    rows.push(staging.cells.get(id));
    id = idFrom(Math.max(id + 1, first + Math.floor(rows.length * stride)), 'ASC');
  }
  return rows;
}

/** For `context.once`. */
export function spreadTraits(context: CheckContext): Cells[] {
  return spreadRows(context, 'trait');
}

/** For `context.once`. */
export function spreadMarkers(context: CheckContext): Cells[] {
  return spreadRows(context, 'marker');
}
