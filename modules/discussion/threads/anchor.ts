import { RULES } from '../../checks/index.js';
import { Refusal } from '../../refusal/index.js';
import {
  type Axis,
  type Cell,
  describeReference,
  Editor,
  type Feature,
  type Layer,
  nameOf,
  type Reference,
  referencesToSamples,
  referenceToFeature,
  type Sample,
  samplesNamed,
  type Staging,
} from '../../staging/index.js';
import { quoted } from '../../words/index.js';

/** What a thread is about; with nothing set, the whole submission. Names outlast a new upload, where ids do not. */
export interface Anchor {
  trait?: Reference;
  marker?: Reference;
  sample?: Reference;
  /** Set for a cell, and only for a cell. */
  layer?: Layer;
  /** A field of the trait's, marker's or sample's metadata. */
  field?: string;
  rule?: string;
  /** What the cell or field held when the thread began. */
  value?: Cell;
}

/** How a link or a request names a place. Occurrences and ids choose among namesakes. */
export interface Place {
  trait?: string;
  marker?: string;
  sample?: string;
  layer?: Layer;
  field?: string;
  rule?: string;
  occurrence?: number;
  sampleOccurrence?: number;
  featureId?: number;
  sampleId?: number;
}

/** Where an anchor is in the data as it is now. */
export interface Whereabouts {
  /** The query of its place in the grid. */
  query: string;
  value?: Cell;
}

const LAYER_WORDS: Record<Layer, string> = { value: '', se: 'the SE of ', n: 'the N of ' };

export function featureOf({ trait, marker }: Anchor): { axis: Axis; reference: Reference } | undefined {
  if (trait !== undefined) return { axis: 'trait', reference: trait };
  return marker === undefined ? undefined : { axis: 'marker', reference: marker };
}

export function isInData(anchor: Anchor): boolean {
  return featureOf(anchor) !== undefined || anchor.sample !== undefined;
}

export function namesData({ trait, marker, sample, featureId, sampleId }: Place): boolean {
  return [trait, marker, sample, featureId, sampleId].some(Boolean);
}

export function ruleTitle({ rule }: Anchor): string | undefined {
  return rule && (RULES.find(({ code }) => code === rule)?.title ?? rule);
}

/** Completes "a thread on …". */
export function describeAnchor(anchor: Anchor): string {
  const feature = featureOf(anchor);
  const subjects = [
    feature && `${feature.axis} ${describeReference(feature.reference)}`,
    anchor.sample !== undefined && `sample ${describeReference(anchor.sample)}`,
  ].filter(Boolean);
  const title = ruleTitle(anchor);
  if (subjects.length === 0) return title ? `the issue ${quoted(title, 100)}` : 'the submission';
  const part = anchor.field === undefined ? LAYER_WORDS[anchor.layer ?? 'value'] : `the ${anchor.field} of `;
  return part + subjects.join(' for ');
}

function choose<Subject extends Feature | Sample>(
  type: Axis | 'sample',
  namesakes: Subject[],
  { name, occurrence, id }: { name: string; occurrence?: number; id?: number },
): Subject {
  const exact = namesakes.length === 1 ? namesakes : namesakes.filter((each) => each.name === name);
  const chosen = occurrence
    ? namesakes[occurrence - 1]
    : (namesakes.find((each) => each.id === id) ?? (exact.length === 1 ? exact[0] : undefined));
  if (chosen) return chosen;
  const key = type === 'sample' ? 'sampleOccurrence' : 'occurrence';
  throw new Refusal(
    'malformed',
    namesakes.length === 0
      ? `This submission has no ${type} ${quoted(name)}. Check the spelling.`
      : `Say which ${type} named ${quoted(name)} is meant: start from its issue, or give ${key} from 1 to ${namesakes.length}.`,
    { field: type },
  );
}

function featureAt(
  staging: Staging,
  { trait, marker, occurrence, featureId: id }: Place,
): Feature | undefined {
  if (trait && marker) throw new Refusal('malformed', 'A thread is about a trait or a marker, not both.');
  const [axis, name] = marker ? (['marker', marker] as const) : (['trait', trait] as const);
  if (name) return choose(axis, staging.features.named(axis, name), { name, occurrence, id });
  // A link can point to one that has no name only by its id.
  return id === undefined ? undefined : staging.features.get(id);
}

function sampleAt(
  samples: Sample[],
  { sample: name, sampleOccurrence, sampleId: id }: Place,
): Sample | undefined {
  if (!name) return samples.find((each) => each.id === id);
  return choose('sample', samplesNamed(samples, name), { name, occurrence: sampleOccurrence, id });
}

function valueAt(
  staging: Staging,
  { layer, field }: Anchor,
  feature?: Feature,
  sample?: Sample,
): Cell | undefined {
  if (feature && sample) {
    const cell = staging.cells.get(feature.id)[layer ?? 'value'].get(sample.id);
    return feature.axis === 'trait' ? cell : new Editor(staging, 0).shown(feature.axis, cell);
  }
  return field === undefined ? undefined : ((feature ?? sample)?.fields.get(field) ?? null);
}

/** Refuses a place that is not there. `staging` is needed only if the place names data. */
export function anchorAt(place: Place, staging?: Staging): Anchor {
  if (place.rule && !RULES.some(({ code }) => code === place.rule)) {
    throw new Refusal(
      'malformed',
      `There is no rule ${quoted(place.rule)}. The report names the rules that fired.`,
    );
  }
  const anchor: Anchor = place.rule ? { rule: place.rule } : {};
  if (!staging) return anchor;
  const samples = staging.samples.all();
  const [feature, sample] = [featureAt(staging, place), sampleAt(samples, place)];
  if (feature) anchor[feature.axis] = referenceToFeature(staging, feature);
  if (sample) anchor.sample = referencesToSamples(samples).get(sample.id);
  if (feature && sample) anchor.layer = place.layer ?? 'value';
  else if ((feature ?? sample) && place.field) anchor.field = place.field;
  return { ...anchor, value: valueAt(staging, anchor, feature, sample) };
}

/** What a form posts to arrive at the same anchor. It has nothing that is not set. */
export function fieldsOfPlace(place: Place): Record<string, string> {
  const { trait, marker, sample, layer, field, rule, occurrence, sampleOccurrence, featureId, sampleId } =
    place;
  return asTexts({
    trait,
    marker,
    sample,
    layer,
    field,
    rule,
    occurrence,
    sampleOccurrence,
    featureId,
    sampleId,
  });
}

function asTexts(parts: Record<string, string | number | undefined>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(parts).flatMap(([key, part]) => (part === undefined ? [] : [[key, String(part)]])),
  );
}

/** A name that has come to be shared still leads somewhere: to the one that is spelt the same. */
function among<Subject extends Feature | Sample>(
  namesakes: Subject[],
  reference: Reference,
): Subject | undefined {
  if (typeof reference !== 'string') return namesakes[reference.occurrence - 1];
  return namesakes.find(({ name }) => name === reference) ?? namesakes[0];
}

/** Nothing, if what it names has been renamed or dropped. */
export function locate(
  anchor: Anchor,
  staging: Staging,
  samples: readonly Sample[],
): Whereabouts | undefined {
  const named = featureOf(anchor);
  const feature =
    named && among(staging.features.named(named.axis, nameOf(named.reference)), named.reference);
  const sample =
    anchor.sample === undefined
      ? undefined
      : among(samplesNamed(samples, nameOf(anchor.sample)), anchor.sample);
  if ((named && !feature) || (anchor.sample !== undefined && !sample)) return undefined;
  const parts = { feature: feature?.id, sample: sample?.id, layer: anchor.layer, field: anchor.field };
  return {
    query: new URLSearchParams(asTexts(parts)).toString(),
    value: valueAt(staging, anchor, feature, sample),
  };
}
