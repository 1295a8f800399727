import type { Axis, Sample, Vector } from '../../staging/index.js';
import type { CheckContext } from '../check-context.js';
import type { Suggestion } from '../rule.js';

function promotedIds({ staging }: CheckContext): Set<number> {
  return new Set(staging.promotedSamples().map(({ id }) => id));
}

/** A fault in a sample blocks only if the sample is to be promoted, as a member or as a founder. */
export function isUnpromoted(sample: Sample, context: CheckContext): boolean {
  return sample.founder ? !context.promotes('genotypes') : !context.once(promotedIds).has(sample.id);
}

/** Drops every feature that a rule has flagged. */
export function dropFlagged(axis: Axis, code: string, label: string): Suggestion {
  return { label, fixes: [{ type: `drop-${axis}s`, [`${axis}s`]: { flaggedBy: code } }] };
}

/** The ids of a vector's unread cells, grouped by what `keyOf` makes of their text. */
export function groupUnread<Key>(vector: Vector, keyOf: (text: string) => Key): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  for (const [sampleId, text] of vector.unread) {
    const key = keyOf(text);
    const group = groups.get(key);
    if (group) group.push(sampleId);
    else groups.set(key, [sampleId]);
  }
  return groups;
}
