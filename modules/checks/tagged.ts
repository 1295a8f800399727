import type { Feature } from '../staging/index.js';
import type { CheckContext } from './check-context.js';

/** The first features to which a rule or a facet gave this tag. */
export function taggedFeatures(
  { staging }: CheckContext,
  code: string,
  tag: string,
  limit: number,
): Feature[] {
  const markStart = JSON.stringify([code, tag]).slice(0, -1);
  // A facet flags nothing, so its features have to be searched for.
  const select = code.startsWith('facet.')
    ? 'SELECT id FROM summary WHERE instr(marks, @markStart) ORDER BY id LIMIT @limit'
    : `SELECT id FROM flagged CROSS JOIN summary ON id = feature
       WHERE rule = @code AND instr(marks, @markStart) ORDER BY feature LIMIT @limit`;
  return staging.connection
    .sql<{ id: number }>(select)
    .all({ code, markStart, limit })
    .flatMap(({ id }) => staging.features.get(id) ?? []);
}

/** The id of the first feature with each of these tags of a facet. The search ends when all are found. */
export function firstTagged(
  { staging }: CheckContext,
  code: string,
  tags: readonly string[],
): Map<string, number> {
  const first = new Map<string, number>();
  const wanted = new Set(tags);
  if (wanted.size === 0) return first;
  const select = staging.connection.sql<{ id: number; marks: string }>(
    'SELECT id, marks FROM summary WHERE marks IS NOT NULL ORDER BY id',
  );
  for (const { id, marks } of select.iterate()) {
    const tag = (JSON.parse(marks) as [string, string][]).find(([marked]) => marked === code)?.[1];
    if (tag !== undefined && wanted.delete(tag)) first.set(tag, id);
    if (wanted.size === 0) break;
  }
  return first;
}
