import { Refusal } from '../refusal/index.js';
import { nameKey, quoted } from '../words/index.js';
import type { Feature, Sample } from './model.js';
import type { Staging } from './staging.js';

/** How a fix names its target. Where several share a name, `occurrence` counts them from 1 in the order of reading. */
export type Reference = string | { name: string; occurrence: number };

export function nameOf(reference: Reference): string {
  return typeof reference === 'string' ? reference : reference.name;
}

export function describeReference(reference: Reference): string {
  return typeof reference === 'string'
    ? quoted(reference)
    : `${quoted(reference.name)} (occurrence ${reference.occurrence})`;
}

export function samplesNamed(samples: readonly Sample[], name: string): Sample[] {
  const key = nameKey(name);
  return samples.filter((sample) => nameKey(sample.name) === key);
}

/** Chooses among the namesakes. An exact spelling is preferred, and a name that is still ambiguous is refused. */
export function pick<Subject extends Feature | Sample>(
  namesakes: readonly Subject[],
  reference: Reference,
): Subject | undefined {
  if (typeof reference !== 'string') return namesakes[reference.occurrence - 1];
  if (namesakes.length <= 1) return namesakes[0];
  const exact = namesakes.filter((subject) => subject.name === reference);
  if (exact.length === 1) return exact[0];
  throw new Refusal(
    'malformed',
    `The name ${quoted(reference)} occurs ${namesakes.length} times. Say which is meant, ` +
      `as ${JSON.stringify({ name: reference, occurrence: 1 })}.`,
  );
}

function referenceAmong(namesakes: readonly { id: number }[], { id, name }: Feature | Sample): Reference {
  return namesakes.length > 1
    ? { name, occurrence: namesakes.findIndex((other) => other.id === id) + 1 }
    : name;
}

export function referenceToFeature(staging: Staging, feature: Feature): Reference {
  return referenceAmong(staging.features.named(feature.axis, feature.name), feature);
}

/** A reference for each of the samples, by id. */
export function referencesToSamples(samples: readonly Sample[]): Map<number, Reference> {
  const groups = groupByName(samples);
  return new Map(
    samples.map((sample) => [sample.id, referenceAmong(groups.get(nameKey(sample.name)) ?? [], sample)]),
  );
}

/** Keyed by `nameKey`. */
export function groupByName<Subject extends { name: string }>(
  subjects: Iterable<Subject>,
): Map<string, Subject[]> {
  const groups = new Map<string, Subject[]>();
  for (const subject of subjects) {
    const key = nameKey(subject.name);
    const group = groups.get(key);
    if (group) group.push(subject);
    else groups.set(key, [subject]);
  }
  return groups;
}
