import { parseNumber } from '../formats/index.js';
import { findTrait } from '../preview/index.js';
import { Refusal } from '../refusal/index.js';
import {
  type Cell,
  describeReference,
  type Feature,
  nameOf,
  pick,
  type Reference,
  referenceToFeature,
  type Sample,
  type Staging,
} from '../staging/index.js';
import { nameKey, quoted } from '../words/index.js';
import { DEFAULT_MAF } from './engine/inputs.js';
import type { Phenotypes } from './engine/matching.js';

const MOST_COVARIATES = 30;
const KIND_PREFIX = /^(trait|attribute):(.+)$/s;

/** What a person asks for. */
export interface MappingOptions {
  /** The first trait if not given. */
  trait?: string;
  occurrence?: number;
  /** Traits or sample attributes. `trait:` or `attribute:` before a name says which. */
  covariates?: string[];
  maf?: number;
}

export interface Covariate {
  kind: 'trait' | 'attribute';
  name: string;
}

/** The same options, spelt in one way only. */
export interface Model {
  trait: Reference;
  covariates: Covariate[];
  maf: number;
}

export function modelOf(
  staging: Staging,
  { trait, occurrence, covariates = [], maf = DEFAULT_MAF }: MappingOptions,
): Model {
  const feature = trait === undefined ? firstTrait(staging) : findTrait(staging, { name: trait, occurrence });
  const attributes = covariates.length > 0 ? attributesOf(staging) : [];
  const found = covariates.flatMap((text) => {
    const whole = covariatesNamed(staging, attributes, text);
    // A name may hold commas, so only text that is no name is taken for a list.
    return whole.length > 0
      ? only(whole, text)
      : text.split(',').map((part) => only(covariatesNamed(staging, attributes, part.trim()), part));
  });
  const distinct = [...new Map(found.map((each) => [`${each.kind}:${each.name}`, each]))].sort(([a], [b]) =>
    a < b ? -1 : 1,
  );
  if (distinct.length > MOST_COVARIATES)
    throw new Refusal('malformed', `A mapping takes at most ${MOST_COVARIATES} covariates.`);
  return { trait: referenceToFeature(staging, feature), covariates: distinct.map(([, each]) => each), maf };
}

/** Those that some sample with traits has. */
export function attributesOf(staging: Staging): string[] {
  const fields = new Set(measured(staging).flatMap((sample) => [...sample.fields.keys()]));
  return [...fields].filter((field) => field !== 'aliases' && field !== 'symbol');
}

export function phenotypesOf(staging: Staging, model: Model): Phenotypes {
  const samples = measured(staging);
  const valuesOf = (trait: Reference): Cell[] => {
    const feature = pick(staging.features.named('trait', nameOf(trait)), trait);
    if (!feature)
      throw new Refusal('conflict', `The trait ${describeReference(trait)} has been renamed or dropped.`);
    const { value } = staging.cells.get(feature.id);
    return samples.map(({ id }) => value.get(id));
  };
  return {
    samples: samples.map(({ name }) => name),
    trait: { name: nameOf(model.trait), values: valuesOf(model.trait) },
    covariates: model.covariates.map(({ kind, name }) => ({
      name,
      // One stray word must not turn a measurement into a factor.
      values:
        kind === 'trait'
          ? valuesOf(name).map((cell) => (typeof cell === 'number' ? cell : null))
          : attributeValues(samples, name),
    })),
  };
}

function attributeValues(samples: readonly Sample[], name: string): Cell[] {
  return samples.map(({ fields }) => {
    const text = fields.get(name);
    return text === undefined || /^(NA|unknown|not known)$/i.test(text)
      ? null
      : (parseNumber(text) ?? nameKey(text));
  });
}

function measured(staging: Staging): Sample[] {
  return staging.samples.all().filter(({ founder, parts }) => !founder && parts.includes('traits'));
}

function firstTrait(staging: Staging): Feature {
  const [feature] = staging.features.page('trait', 0, 1);
  if (!feature)
    throw new Refusal('conflict', 'This submission has no trait to map. If it should, see its issues.');
  return feature;
}

function covariatesNamed(staging: Staging, attributes: readonly string[], text: string): Covariate[] {
  const [, kind, name = text] = KIND_PREFIX.exec(text) ?? [];
  const attribute = kind === 'trait' ? undefined : attributes.find((each) => nameKey(each) === nameKey(name));
  const trait = kind === 'attribute' ? undefined : pick(staging.features.named('trait', name), name);
  return [
    ...(attribute === undefined ? [] : [{ kind: 'attribute', name: attribute } as const]),
    ...(trait ? [{ kind: 'trait', name: trait.name } as const] : []),
  ];
}

function only([covariate, second]: readonly Covariate[], text: string): Covariate {
  if (covariate && !second) return covariate;
  throw new Refusal(
    'malformed',
    covariate
      ? `${quoted(text)} is both a trait and a sample attribute. Write “trait:” or “attribute:” before it.`
      : `The covariate ${quoted(text.trim())} is neither a trait nor a sample attribute of this submission. Check its spelling.`,
  );
}
