import { ApiError } from '../lib/api.js';
import { placeOf, smallTable } from './preview.js';

type Conflict = Parameters<typeof placeOf>[0] & Record<'from' | 'into', string | number>;

/** The values on which the two sides of a merge disagree, if that is why it was refused. */
export function conflictsTable(error: ApiError): HTMLElement | undefined {
  const conflicts = error.problem.conflicts as { examples?: Conflict[] } | Conflict[] | undefined;
  if (!conflicts) return undefined;
  const examples = Array.isArray(conflicts) ? conflicts : (conflicts.examples ?? []);
  const rows = examples.map((conflict) => [placeOf(conflict), conflict.from, conflict.into]);
  return smallTable('Conflicting values', ['Where', 'The one that goes', 'The one that stays'], rows);
}
