import { nameKey } from '../../words/index.js';
import { nearestNames } from '../nearest-names.js';
import { type FieldValues, pickFields } from './fields.js';
import type { RecordType } from './record-types.js';

/**
 * The names of the records that this one may duplicate: first those that share something identifying with it,
 * in whichever field (“Mus musculus” as a common name), then those with a similar name.
 */
export function nearDuplicates(
  type: RecordType,
  values: object,
  others: readonly { name: string }[],
): string[] {
  const identifying = type.fields.filter((field) => field.identifying);
  const marks = (record: FieldValues): string[] =>
    Object.values(record).flatMap((value) => (value === null ? [] : [nameKey(String(value))]));
  const own = pickFields(identifying, values);
  const ownMarks = new Set(marks(own));
  const alike = others.filter((other) =>
    marks(pickFields(identifying, other)).some((mark) => ownMarks.has(mark)),
  );
  const names = (records: readonly { name: string }[]): string[] => records.map(({ name }) => name);
  return [...new Set([...names(alike), ...nearestNames(String(own.name), names(others))])];
}
