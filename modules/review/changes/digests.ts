import { createHash } from 'node:crypto';
import { PROMOTED_PARTS } from '../../formats/index.js';
import {
  AXES,
  type Axis,
  type Layer,
  LAYERS,
  PART_OF_AXIS,
  type Staging,
  type Vector,
} from '../../staging/index.js';
import { nameKey } from '../../words/index.js';
import { alterations, type Altered, fieldsOf } from './outline.js';

const NAMES_KEPT = 100;
const SUBJECTS = [...AXES, 'sample'] as const;
type Subject = (typeof SUBJECTS)[number];

interface Digest {
  name: string;
  fields: Record<string, string>;
  layers?: Partial<Record<Layer, string>>;
}

/** Enough of what would be promoted to tell later which traits, markers and samples differ. */
export type Digests = Record<Subject, Digest[]>;

interface ChangedRecord {
  name: string;
  /** Those in which some number differs. */
  layers: Layer[];
  fields: Altered<string>[];
}

class Some<Item> {
  count = 0;
  readonly examples: Item[] = [];

  add(item: Item): void {
    if (this.count++ < NAMES_KEPT) this.examples.push(item);
  }
}

export interface Comparison {
  subject: Subject;
  added: Pick<Some<string>, 'count' | 'examples'>;
  removed: Pick<Some<string>, 'count' | 'examples'>;
  changed: Pick<Some<ChangedRecord>, 'count' | 'examples'>;
  unchanged: number;
}

function sha256(content: string | Float64Array): Buffer {
  return createHash('sha256').update(content).digest();
}

/** Each number is hashed with its sample's name, so the order of the files' rows and columns does not count. */
function vectorDigester(staging: Staging): (vector: Vector) => string | undefined {
  const columns = staging.samples
    .all()
    .map(({ id, name }) => ({ id, tag: sha256(nameKey(name)).readUIntBE(0, 6) }))
    .sort((a, b) => a.tag - b.tag);
  const pairs = new Float64Array(2 * columns.length);
  return (vector) => {
    if (vector.numbers.length === 0) return undefined;
    let end = 0;
    for (const { id, tag } of columns) {
      const number = vector.number(id);
      if (Number.isNaN(number)) continue;
      pairs[end++] = tag;
      pairs[end++] = number;
    }
    return sha256(pairs.subarray(0, end)).toString('base64', 0, 12);
  };
}

export function digestsOf(staging: Staging): Digests {
  const digest = vectorDigester(staging);
  const ofAxis = (axis: Axis): Digest[] => {
    if (!PROMOTED_PARTS[staging.bundle().kind].includes(PART_OF_AXIS[axis])) return [];
    const found: Digest[] = [];
    for (const { feature, cells } of staging.rows(axis)) {
      if (!feature.inData) continue;
      const layers = { value: digest(cells.value), se: digest(cells.se), n: digest(cells.n) };
      found.push({ name: feature.name, fields: fieldsOf(feature), layers });
    }
    return found;
  };
  return {
    trait: ofAxis('trait'),
    marker: ofAxis('marker'),
    sample: staging.promotedSamples().map((sample) => ({ name: sample.name, fields: fieldsOf(sample) })),
  };
}

function compare(subject: Subject, before: readonly Digest[], after: readonly Digest[]): Comparison {
  const left = new Map(before.map((digest) => [digest.name, digest]));
  const [added, removed, changed] = [new Some<string>(), new Some<string>(), new Some<ChangedRecord>()];
  for (const is of after) {
    const was = left.get(is.name);
    left.delete(is.name);
    if (!was) {
      added.add(is.name);
      continue;
    }
    const layers = LAYERS.filter((layer) => was.layers?.[layer] !== is.layers?.[layer]);
    const fields = alterations(was.fields, is.fields);
    if (layers.length + fields.length > 0) changed.add({ name: is.name, layers, fields });
  }
  for (const name of left.keys()) removed.add(name);
  return { subject, added, removed, changed, unchanged: after.length - added.count - changed.count };
}

/** Leaves out a subject in which nothing differs. */
export function compareDigests(before: Digests, after: Digests): Comparison[] {
  return SUBJECTS.map((subject) => compare(subject, before[subject], after[subject])).filter(
    ({ added, removed, changed }) => added.count + removed.count + changed.count > 0,
  );
}
