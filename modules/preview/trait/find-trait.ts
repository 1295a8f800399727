import { Refusal } from '../../refusal/index.js';
import { type Feature, referenceToFeature, type Staging } from '../../staging/index.js';
import { traitQuery } from '../links.js';
import type { TraitChoice } from '../preview.dto.js';

/** A staged trait, as a link or a fix names it. */
export interface NamedTrait {
  featureId: number;
  name: string;
  /** Given only where several traits share the name. */
  occurrence?: number;
  description: string;
}

/** A name that several traits share means the first that is spelt so, unless `occurrence` says which. */
export function findTrait(staging: Staging, { name, occurrence, feature }: TraitChoice): Feature {
  if (name === undefined && feature === undefined)
    throw new Refusal('malformed', 'Say which trait, as ?name=weight.');
  const namesakes =
    feature === undefined ? staging.features.named('trait', name ?? '') : [staging.features.get(feature)];
  const found = occurrence
    ? namesakes[occurrence - 1]
    : (namesakes.find((each) => each?.name === name) ?? namesakes[0]);
  if (found?.axis === 'trait') return found;
  throw new Refusal(
    'absent',
    'This submission has no such trait. It may have been renamed or dropped: search for it under Explore.',
  );
}

export function namedTrait(staging: Staging, feature: Feature): NamedTrait {
  return {
    featureId: feature.id,
    ...traitQuery(referenceToFeature(staging, feature)),
    description: feature.fields.get('description') ?? '',
  };
}
