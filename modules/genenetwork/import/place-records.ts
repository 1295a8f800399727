import { LONGEST_CATALOG_NAME, type SqlValue } from '../../catalog/index.js';
import { counted, nameKey, quoted } from '../../words/index.js';
import type { Destination, Row, Shelf, StoredRecord } from './destination.js';
import { type Origin, Outcome } from './report.js';

const LARGEST_ID = 2 ** 31 - 1;

/** A classic row, in the catalog's columns. */
export interface Candidate extends Origin {
  classicId: number;
  details: Row;
  /** Written with a new record, but never compared. */
  derived?: Row;
}

export interface RecordRules {
  /** In characters, for each detail that the classic column can hold more of. */
  limits?: Readonly<Record<string, number>>;
  /** Curators can rename it, so its classic id finds it before its name does. No index has that id. */
  renamable?: boolean;
  /** Why a namesake that was not imported may be something else. */
  doubt?: (candidate: Candidate, namesake: StoredRecord) => string | undefined;
}

export interface Placed {
  id: number;
  /** As the catalog has it. */
  name: string;
}

export interface Placement {
  outcome: Outcome;
  /** By classic id. */
  placed: Map<number, Placed>;
}

function faultIn(name: string, classicId: number): string | undefined {
  if (name === '') return 'It has no name.';
  if (Array.from(name).length > LONGEST_CATALOG_NAME)
    return `Its name is longer than ${LONGEST_CATALOG_NAME} characters.`;
  if (/\p{Cc}/u.test(name)) return 'Its name has a control character, such as a tab or a line break.';
  return classicId > LARGEST_ID ? 'Its id is too large to keep.' : undefined;
}

function fitted(candidate: Candidate, { limits = {} }: RecordRules, outcome: Outcome): Row {
  const details = { ...candidate.details };
  for (const [column, most] of Object.entries(limits)) {
    const text = String(details[column] ?? '');
    if (text.length <= most || Array.from(text).length <= most) continue;
    outcome.note(candidate, `Its ${column} is longer than ${counted(most, 'character')}, and is left out.`);
    details[column] = null;
  }
  return details;
}

/** A list or object with nothing in it is as empty as null. */
function isEmpty(value: SqlValue | undefined): boolean {
  return ['', '[]', '{}'].includes(String(value ?? ''));
}

function noteDifferences(candidate: Candidate, details: Row, record: StoredRecord, outcome: Outcome): void {
  if (nameKey(candidate.name ?? '') !== record.nameKey)
    outcome.note(candidate, `The catalog calls it ${quoted(record.name)}.`);
  for (const [column, value] of Object.entries(details)) {
    const kept = record[column];
    if (isEmpty(value) || kept === value) continue;
    const has = isEmpty(kept)
      ? `has no ${column} for it`
      : `keeps its own ${column}, ${quoted(String(kept))}`;
    outcome.note(candidate, `The catalog ${has}; the classic row has ${quoted(String(value))}.`);
  }
}

/** Adds the records that a shelf lacks. Of one that it has, only an empty classic id is filled in. */
export async function placeRecords(
  destination: Destination,
  shelf: Shelf,
  candidates: readonly Candidate[],
  rules: RecordRules = {},
): Promise<Placement> {
  const stored = await destination.find(shelf, {
    nameKeys: candidates.map(({ name }) => nameKey(name ?? '')),
    classicIds: rules.renamable ? candidates.map(({ classicId }) => classicId) : [],
    columns: Object.keys(candidates[0]?.details ?? {}),
  });
  const byName = new Map(stored.map((record) => [record.nameKey, record]));
  const byClassicId = new Map(stored.map((record) => [record.classicId, record]));
  const [outcome, placed] = [new Outcome(), new Map<number, Placed>()];
  const fresh: (StoredRecord & { classicId: number })[] = [];

  function obstacle(candidate: Candidate, record: StoredRecord | undefined): string | undefined {
    if (record?.classicId === candidate.classicId) return undefined;
    const fault = faultIn(candidate.name ?? '', candidate.classicId);
    if (fault !== undefined || !record) return fault;
    if (record.classicId === null) return rules.doubt?.(candidate, record);
    return `Row ${record.classicId}, ${quoted(record.name)}, has the same name, and case does not tell names apart.`;
  }

  for (const candidate of candidates) {
    const { classicId } = candidate;
    const name = candidate.name ?? '';
    const record = byClassicId.get(classicId) ?? byName.get(nameKey(name));
    const reason = obstacle(candidate, record);
    if (reason !== undefined) {
      outcome.unplaced(candidate, reason);
      continue;
    }
    const details = fitted(candidate, rules, outcome);
    if (record) {
      if (record.classicId === null) await destination.link(shelf, record, classicId);
      byName.set(record.nameKey, { ...record, classicId });
      noteDifferences(candidate, details, record, outcome);
      placed.set(classicId, { id: record.id, name: record.name });
      outcome.present++;
    } else {
      const added = { ...details, ...candidate.derived, id: 0, name, nameKey: nameKey(name), classicId };
      byName.set(added.nameKey, added);
      fresh.push(added);
    }
  }
  if (fresh.length > 0) {
    const firstId = await destination.reserve(shelf, fresh.length);
    for (const [at, record] of fresh.entries()) {
      record.id = firstId + at;
      placed.set(record.classicId, { id: record.id, name: record.name });
    }
    await destination.insert(shelf, fresh);
  }
  outcome.added = fresh.length;
  return { outcome, placed };
}
