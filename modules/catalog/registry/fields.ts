import { LARGEST_INTEGER } from '../../checks/index.js';
import { Refusal } from '../../refusal/index.js';
import { formatCount, quoted } from '../../words/index.js';

export type FieldValue = string | number | null;
export type FieldValues = Record<string, FieldValue>;

/** One thing that is said of a record. This one description gives its input, its validation and its API schema. */
export interface Field {
  name: string;
  label: string;
  hint?: string;
  /** One line of text, unless it says otherwise. */
  shape?: 'paragraphs' | 'number';
  /** The most characters, or the largest number. */
  most?: number;
  required?: boolean;
  /** Offered, but not insisted on. */
  choices?: readonly string[];
  /** It is stored in capitals, and must then match. */
  accession?: { pattern: RegExp; example: string };
  /** The heading that it has in a form, if it is not one of the record's own columns. */
  group?: string;
  /** Two records that agree on it are probably one. */
  identifying?: boolean;
  /** A submitter may give it for a record that the catalog lacks. */
  proposable?: boolean;
}

const LONGEST_LINE = 255;

function faultIn(field: Field, text: string): string | undefined {
  const { shape, accession, most = shape === 'number' ? LARGEST_INTEGER : LONGEST_LINE } = field;
  if (shape === 'number') {
    return /^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most
      ? undefined
      : `must be a whole number from 1 to ${formatCount(most)}, which ${quoted(text)} is not`;
  }
  if (Array.from(text).length > most) return `is longer than ${formatCount(most)} characters. Shorten it`;
  const forbidden = shape === 'paragraphs' ? /[^\P{Cc}\t\r\n]|\p{Cs}/u : /[\p{Cc}\p{Cs}]/u;
  if (forbidden.test(text)) return 'holds a tab, a line break or another hidden character. Type it again';
  if (accession && !accession.pattern.test(text.toUpperCase()))
    return `must look like ${accession.example}, which ${quoted(text)} does not`;
  // A name becomes a segment of an address, where dots alone would mean another place.
  return field.name === 'name' && /^\.+$/.test(text) ? 'must be more than dots' : undefined;
}

/** Empty text is no value. `key` is what the form or the request calls the field. */
export function readField(field: Field, given: unknown, key = field.name): FieldValue {
  const refusal = (fault: string): Refusal =>
    new Refusal('malformed', `${field.label} ${fault}.`, { field: key });
  const sent = given ?? '';
  const isNumber = typeof sent === 'number' && field.shape === 'number';
  if (typeof sent !== 'string' && !isNumber)
    throw refusal(field.shape === 'number' ? 'must be a number' : 'must be text');
  const text = String(sent).trim();
  if (text === '') {
    if (field.required) throw refusal('is required');
    return null;
  }
  const fault = faultIn(field, text);
  if (fault) throw refusal(fault);
  if (field.shape === 'number') return Number(text);
  return field.accession ? text.toUpperCase() : text;
}

/** Every field's value. What the input leaves out stays as it was. */
export function readFields(
  fields: readonly Field[],
  input: object | undefined,
  was: object = {},
): FieldValues {
  const given: Record<string, unknown> = { ...input };
  const earlier = pickFields(fields, was);
  return Object.fromEntries(
    fields.map((field) => {
      const kept = given[field.name] === undefined ? (earlier[field.name] ?? null) : null;
      return [field.name, kept ?? readField(field, given[field.name])];
    }),
  );
}

export function pickFields(fields: readonly Field[], record: object): FieldValues {
  const values = record as Partial<FieldValues>;
  return Object.fromEntries(fields.map(({ name }) => [name, values[name] ?? null]));
}

/** For OpenAPI. */
export function fieldSchema({ shape, most, label, hint }: Field): {
  type: 'integer' | 'string';
  description: string;
  maxLength?: number;
} {
  const description = hint ? `${label}. ${hint}` : label;
  return shape === 'number'
    ? { type: 'integer', description }
    : { type: 'string', description, maxLength: most ?? LONGEST_LINE };
}
