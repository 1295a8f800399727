import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import {
  type Reference,
  referencesToSamples,
  referenceToFeature,
  type Staging,
} from '../../modules/staging/index.js';

/** What a submission holds just now, so that a generated fix mostly names things that are there. */
export function namesIn(staging: Staging) {
  const among = (references: Reference[]) =>
    fc.constantFrom<Reference>(...references, ...(references.length > 0 ? [] : ['absent']));
  const features = (axis: 'trait' | 'marker') =>
    Array.from(staging.features.all(axis), (feature) => referenceToFeature(staging, feature));
  return {
    trait: among(features('trait')),
    marker: among(features('marker')),
    sample: among([...referencesToSamples(staging.samples.all()).values()]),
    conflicts: (staging.settings.get('conflicts') ?? []).map(({ id }) => id),
  };
}
export type Names = ReturnType<typeof namesIn>;

/** Each file in `generators/` exports `generators`: for each type of its family, the parameters of a fix. */
export type Generators = Record<string, (names: Names) => fc.Arbitrary<object>>;

export async function loadGenerators() {
  const all: Generators = {};
  for (const file of readdirSync(new URL('generators', import.meta.url))) {
    Object.assign(all, (await import(`./generators/${file}`)).generators);
  }
  return all;
}

const SUBJECT_TYPES = ['trait', 'sample', 'marker'] as const;
export const number = fc.constantFrom(0, 1, 2, -9, 21.4, 0.1, 130, 1e-7, 9999);
export const text = fc.constantFrom(
  'g',
  'mg',
  'unknown',
  'Morphology: Body weight [g]',
  '1',
  'X',
  '=1+1',
  '',
);
export const field = fc.constantFrom(
  'description',
  'units',
  'pubmedid',
  'chr',
  'mb',
  'sex',
  'aliases',
  'cage',
);
export const maybe = <Value>(value: fc.Arbitrary<Value>) => fc.option(value, { nil: undefined, freq: 2 });
export const orNull = <Value>(value: fc.Arbitrary<Value>) => fc.option(value, { freq: 3 });
/** It may name one thing twice. */
export const some = (name: Names['trait']) => fc.array(name, { minLength: 1, maxLength: 3 });
/** The parameters of a fix that says which table it works on. */
export const ofAny = (names: Names, rest: (name: Names['trait']) => Record<string, fc.Arbitrary<unknown>>) =>
  fc.oneof(...SUBJECT_TYPES.map((of) => fc.record({ of: fc.constant(of), ...rest(names[of]) })));
