import { z } from 'zod';
import { bracketedUnits } from '../../checks/index.js';
import { describeReference, type Editor, type Reference } from '../../staging/index.js';
import { quoted } from '../../words/index.js';
import { circumstancesOfField, scaleOf } from '../circumstances.js';
import { type FixType, fixType, type Observation } from '../fix-type.js';
import {
  describeSelection,
  find,
  nameSchema,
  need,
  putField,
  referenceSchema,
  selected,
  selectionSchema,
  type SubjectType,
  subjectTypeSchema,
} from '../subjects.js';

const KNOWN_FIELD = /^(description|units|pubmedid|symbol|chr|cm|mb|geneid|sequence|source|aliases|sex)$/i;

/** `Units` must not become a second field beside `units`. */
export const fieldSchema = nameSchema.transform((field) =>
  KNOWN_FIELD.test(field) ? field.toLowerCase() : field,
);
/** Metadata is text. `null` and empty text clear a field. */
const textSchema = z
  .union([z.string(), z.number(), z.null()])
  .transform((value) => String(value ?? '').trim());

function observeField(editor: Editor, type: SubjectType, reference: Reference, field: string): Observation {
  const subject = find(editor, type, reference);
  if (!subject) return null;
  return [subject.fields.get(field) ?? null, ...circumstancesOfField(editor, subject, reference, field)];
}

function describeSetting(field: string, subject: string, value: string): string {
  return value === ''
    ? `Clear the ${field} of ${subject}`
    : `Set the ${field} of ${subject} to ${quoted(value)}`;
}

/** The subject is named by the parameter `trait`, `marker` or `sample`. */
function setField(type: SubjectType): FixType {
  const schema = z.strictObject({ [type]: referenceSchema, field: fieldSchema, value: textSchema });
  return fixType({
    type: `set-${type}-field`,
    schema: schema as unknown as z.ZodType<Record<SubjectType, Reference> & { field: string; value: string }>,
    reach: 'named',
    describe: (fix) => describeSetting(fix.field, `${type} ${describeReference(fix[type])}`, fix.value),
    observe: (fix, editor) => [observeField(editor, type, fix[type], fix.field)],
    apply: (fix, editor) => putField(editor, need(editor, type, fix[type]), fix.field, fix.value),
  });
}

const setFields = fixType({
  type: 'set-fields',
  schema: z.strictObject({
    of: subjectTypeSchema,
    names: selectionSchema,
    field: fieldSchema,
    value: textSchema,
  }),
  reach: 'named',
  targets: 'names',
  describe: ({ of, names, field, value }) => describeSetting(field, describeSelection(of, names), value),
  observe: ({ of, names, field }, editor) => names.map((name) => observeField(editor, of, name, field)),
  apply({ of, names, field, value }, editor) {
    for (const subject of selected(editor, of, names)) putField(editor, subject, field, value);
  },
});

const setFieldValues = fixType({
  type: 'set-field-values',
  schema: z.strictObject({
    of: subjectTypeSchema,
    field: fieldSchema,
    values: z.array(z.tuple([referenceSchema, textSchema])),
  }),
  reach: 'named',
  targets: 'values',
  describe: ({ of, field, values }) =>
    `Set the ${field} of ${describeSelection(
      of,
      values.map(([name]) => name),
    )}`,
  observe: ({ of, field, values }, editor) => values.map(([name]) => observeField(editor, of, name, field)),
  apply({ of, field, values }, editor) {
    for (const [name] of values) need(editor, of, name);
    for (const [name, value] of values) putField(editor, need(editor, of, name), field, value);
  },
});

/** Filling overwrites nothing, but units that were meant for transformed values must not reach others. */
function observeGaps(editor: Editor, type: SubjectType, field: string): Observation[] {
  if (field !== 'units') return [];
  for (const subject of selected(editor, type)) {
    const scale = subject.fields.has(field) ? [] : scaleOf(editor, subject);
    if (scale.length > 0) return [[null, ...scale]];
  }
  return [];
}

const fillField = fixType({
  type: 'fill-field',
  schema: z.strictObject({
    of: subjectTypeSchema,
    names: selectionSchema.optional(),
    field: fieldSchema,
    value: textSchema.pipe(z.string().min(1)),
  }),
  reach: 'selected',
  targets: 'names',
  describe: ({ of, names, field, value }) =>
    `Set the ${field} to ${quoted(value)} where ${names ? `it is empty among ${describeSelection(of, names)}` : `a ${of} has none`}`,
  observe: ({ of, names, field }, editor) =>
    names?.map((name) => observeField(editor, of, name, field)) ?? observeGaps(editor, of, field),
  apply({ of, names, field, value }, editor) {
    for (const subject of selected(editor, of, names)) {
      if (!subject.fields.has(field)) putField(editor, subject, field, value);
    }
  },
});

const unitsFromDescription = fixType({
  type: 'units-from-description',
  schema: z.strictObject({}),
  reach: 'all',
  describe: () => 'Take missing units from the brackets that end each description',
  apply(_fix, editor) {
    for (const trait of editor.staging.features.all('trait')) {
      const units = trait.fields.has('units') ? undefined : bracketedUnits(trait.fields.get('description'));
      if (units !== undefined) putField(editor, trait, 'units', units);
    }
  },
});

const describeByName = fixType({
  type: 'describe-by-name',
  schema: z.strictObject({}),
  reach: 'all',
  describe: () => 'Use the name as the description where a trait has none',
  apply(_fix, editor) {
    for (const trait of editor.staging.features.all('trait')) {
      if (!trait.fields.has('description')) putField(editor, trait, 'description', trait.name);
    }
  },
});

export const fieldFixes = [
  setField('trait'),
  setField('sample'),
  setField('marker'),
  setFields,
  setFieldValues,
  fillField,
  unitsFromDescription,
  describeByName,
];
