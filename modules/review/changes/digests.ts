import { createHash } from 'node:crypto';
import Database from 'better-sqlite3';
import { PROMOTED_PARTS } from '../../formats/index.js';
import { AXES, type Layer, LAYERS, PART_OF_AXIS, type Staging, type Vector } from '../../staging/index.js';
import { nameKey } from '../../words/index.js';
import { alterations, type Altered, fieldsOf } from './outline.js';

const NAMES_KEPT = 100;
const SUBJECTS = [...AXES, 'sample'] as const;
type Subject = (typeof SUBJECTS)[number];

interface ChangedRecord {
  name: string;
  /** Those in which some number differs. */
  layers: Layer[];
  fields: Altered<string>[];
}

interface Some<Item> {
  count: number;
  examples: Item[];
}

export interface Comparison {
  subject: Subject;
  added: Some<string>;
  removed: Some<string>;
  changed: Some<ChangedRecord>;
  unchanged: number;
}

/** A record that both rounds have, with its fields as JSON and a 1 for each layer that differs. */
type Pair = Record<'name' | 'before' | 'after', string> & Record<Layer, number>;

function sha256(content: string | Float64Array): Buffer {
  return createHash('sha256').update(content).digest();
}

/** Each number is hashed with its sample's name, so the order of the files' rows and columns does not count. */
function vectorDigester(staging: Staging): (vector: Vector) => string | null {
  const columns = staging.samples
    .all()
    .map(({ id, name }) => ({ id, tag: sha256(nameKey(name)).readUIntBE(0, 6) }))
    .sort((a, b) => a.tag - b.tag);
  const pairs = new Float64Array(2 * columns.length);
  return (vector) => {
    if (vector.numbers.length === 0) return null;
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

/**
 * Keeps enough of what would be promoted to tell later which traits, markers and samples differ. It is a new SQLite
 * file, since a large submission's digests would not fit in a job's memory.
 */
export function writeDigests(staging: Staging, path: string): void {
  const digest = vectorDigester(staging);
  const parts = PROMOTED_PARTS[staging.bundle().kind];
  const file = new Database(path);
  try {
    file.exec(
      'BEGIN; CREATE TABLE digest (subject TEXT, name TEXT, fields TEXT, value TEXT, se TEXT, n TEXT)',
    );
    const insert = file.prepare('INSERT INTO digest VALUES (?, ?, ?, ?, ?, ?)');
    for (const axis of AXES.filter((each) => parts.includes(PART_OF_AXIS[each]))) {
      for (const { feature, cells } of staging.rows(axis)) {
        if (!feature.inData) continue;
        const layers = LAYERS.map((layer) => digest(cells[layer]));
        insert.run(axis, feature.name, JSON.stringify(fieldsOf(feature)), ...layers);
      }
    }
    for (const sample of staging.promotedSamples())
      insert.run('sample', sample.name, JSON.stringify(fieldsOf(sample)), null, null, null);
    file.exec('CREATE INDEX digest_by_name ON digest (subject, name); COMMIT');
  } finally {
    file.close();
  }
}

function someOf<Item>(items: Iterable<Item>): Some<Item> {
  const some: Some<Item> = { count: 0, examples: [] };
  for (const item of items) if (some.count++ < NAMES_KEPT) some.examples.push(item);
  return some;
}

function* changedRecords(rounds: Database.Database, subject: Subject): Generator<ChangedRecord> {
  const pairs = rounds.prepare<[Subject], Pair>(
    `SELECT name, was.fields AS before, now.fields AS after,
       ${LAYERS.map((layer) => `was.${layer} IS NOT now.${layer} AS ${layer}`).join(', ')}
     FROM main.digest now CROSS JOIN earlier.digest was USING (subject, name)
     WHERE +now.subject = ? AND (was.fields, was.value, was.se, was.n) IS NOT (now.fields, now.value, now.se, now.n)
     ORDER BY now.rowid`,
  );
  const parsed = (json: string): Record<string, string> => JSON.parse(json) as Record<string, string>;
  for (const pair of pairs.iterate(subject)) {
    const layers = LAYERS.filter((layer) => pair[layer] === 1);
    // The same fields may stand in another order.
    const fields = alterations(parsed(pair.before), parsed(pair.after));
    if (layers.length + fields.length > 0) yield { name: pair.name, layers, fields };
  }
}

function compare(rounds: Database.Database, subject: Subject): Comparison {
  const onlyIn = (one: string, other: string): Some<string> =>
    someOf(
      rounds
        .prepare<[Subject], string>(
          `SELECT name FROM ${one}.digest own WHERE +subject = ?
             AND NOT EXISTS (SELECT 1 FROM ${other}.digest WHERE subject = own.subject AND name = own.name)
           ORDER BY rowid`,
        )
        .pluck()
        .iterate(subject),
    );
  const [added, removed] = [onlyIn('main', 'earlier'), onlyIn('earlier', 'main')];
  const changed = someOf(changedRecords(rounds, subject));
  const count = rounds
    .prepare<[Subject], number>('SELECT count(*) FROM main.digest WHERE subject = ?')
    .pluck();
  return {
    subject,
    added,
    removed,
    changed,
    unchanged: (count.get(subject) ?? 0) - added.count - changed.count,
  };
}

/** Takes the paths of two rounds' digests, and leaves out a subject in which nothing differs. */
export function compareDigests(before: string, after: string): Comparison[] {
  const rounds = new Database(after, { readonly: true });
  try {
    rounds.prepare('ATTACH ? AS earlier').run(before);
    return SUBJECTS.map((subject) => compare(rounds, subject)).filter(
      ({ added, removed, changed }) => added.count + removed.count + changed.count > 0,
    );
  } finally {
    rounds.close();
  }
}
