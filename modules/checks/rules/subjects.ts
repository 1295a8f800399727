import {
  type Axis,
  type Feature,
  type Reference,
  referenceToFeature,
  type Sample,
  type Vector,
} from '../../staging/index.js';
import { counted } from '../../words/index.js';
import type { CheckContext } from '../check-context.js';
import type { Found, Suggestion } from '../rule.js';

/** One suggestion names at most this many features. Once it is taken, the next ones are offered. */
export const MOST_NAMED = 500;

export function referencesTo(features: readonly Feature[], { staging }: CheckContext): Reference[] {
  return features.map((feature) => referenceToFeature(staging, feature));
}

export function setTraitField(
  trait: Feature,
  field: string,
  value: string | undefined,
  { staging }: CheckContext,
): Suggestion['fixes'][number] {
  return { type: 'set-trait-field', trait: referenceToFeature(staging, trait), field, value };
}

/** Gives a field of each trait its own new text. There is no suggestion for no traits. */
export function rewriteField(
  label: string,
  field: string,
  traits: readonly Feature[],
  textOf: (trait: Feature) => string | undefined,
  context: CheckContext,
): Suggestion[] {
  const fixes = traits.map((trait) => setTraitField(trait, field, textOf(trait), context));
  return fixes.length > 0 ? [{ label: `${label} (${counted(fixes.length, 'trait')})`, fixes }] : [];
}

/** The samples that the files of values have. */
export function measuredSamples({ samples }: CheckContext): Sample[] {
  return samples.filter(({ parts }) => parts.includes('traits'));
}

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

export function dropSamples(label: string, ids: readonly number[], context: CheckContext): Suggestion {
  return { label, fixes: [{ type: 'drop-samples', samples: ids.map((id) => context.sampleReference(id)) }] };
}

/** The samples in which a submission rule found something. */
export function foundSampleIds(found: Found): number[] {
  return found.findings(found.count).flatMap(({ sampleId }) => sampleId ?? []);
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
