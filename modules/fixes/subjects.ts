import { z } from 'zod';
import { Refusal } from '../refusal/index.js';
import {
  type Axis,
  describeReference,
  type Editor,
  type Feature,
  groupByName,
  LAYERS,
  nameOf,
  pick,
  type Reference,
  referencesToSamples,
  referenceToFeature,
  type Sample,
} from '../staging/index.js';
import { counted, nameKey } from '../words/index.js';

export type SubjectType = Axis | 'sample';
export type Subject = Feature | Sample;

export const referenceSchema = z.union([
  z.string(),
  z.strictObject({ name: z.string(), occurrence: z.int().positive() }),
]);
/** A request may say `{ "flaggedBy": rule }` instead. That is turned into names before the fix is read. */
export const selectionSchema = z.array(referenceSchema);
export const nameSchema = z.string().trim().min(1).max(1000);
export const layerSchema = z.enum(LAYERS).default('value');
/** Which table of metadata a fix works on. */
export const subjectTypeSchema = z.enum(['trait', 'marker', 'sample']).default('trait');

const sampleIndexes = new WeakMap<readonly Sample[], Map<string, Sample[]>>();

/** Everything of that type and name, in any letter case. */
export function namesakes(editor: Editor, type: 'sample', name: string): Sample[];
export function namesakes(editor: Editor, type: SubjectType, name: string): Subject[];
export function namesakes(editor: Editor, type: SubjectType, name: string): Subject[] {
  if (type !== 'sample') return editor.staging.features.named(type, name);
  const samples = editor.samples();
  let index = sampleIndexes.get(samples);
  if (!index) sampleIndexes.set(samples, (index = groupByName(samples)));
  return index.get(nameKey(name)) ?? [];
}

export function find(editor: Editor, type: Axis, reference: Reference): Feature | undefined;
export function find(editor: Editor, type: 'sample', reference: Reference): Sample | undefined;
export function find(editor: Editor, type: SubjectType, reference: Reference): Subject | undefined;
export function find(editor: Editor, type: SubjectType, reference: Reference): Subject | undefined {
  return pick(namesakes(editor, type, nameOf(reference)), reference);
}

export function need(editor: Editor, type: Axis, reference: Reference): Feature;
export function need(editor: Editor, type: 'sample', reference: Reference): Sample;
export function need(editor: Editor, type: SubjectType, reference: Reference): Subject;
export function need(editor: Editor, type: SubjectType, reference: Reference): Subject {
  const subject = find(editor, type, reference);
  if (subject) return subject;
  throw new Refusal(
    'malformed',
    `This submission has no ${type} ${describeReference(reference)}. Check the spelling.`,
  );
}

/** The selected ones, each once however often it is named, or all of them if there is no selection. */
export function selected(editor: Editor, type: Axis, selection?: readonly Reference[]): Iterable<Feature>;
export function selected(
  editor: Editor,
  type: SubjectType,
  selection?: readonly Reference[],
): Iterable<Subject>;
export function selected(
  editor: Editor,
  type: SubjectType,
  selection?: readonly Reference[],
): Iterable<Subject> {
  if (!selection) return type === 'sample' ? editor.samples() : editor.staging.features.all(type);
  const subjects = selection.map((reference) => need(editor, type, reference));
  return [...new Map(subjects.map((subject) => [subject.id, subject])).values()];
}

export function referencesTo(editor: Editor, subjects: readonly Subject[]): Reference[] {
  const samples = referencesToSamples(editor.samples());
  return subjects.map((subject) =>
    'axis' in subject
      ? referenceToFeature(editor.staging, subject)
      : (samples.get(subject.id) ?? subject.name),
  );
}

export function put(editor: Editor, subject: Subject): void {
  if ('axis' in subject) editor.putFeature(subject);
  else editor.putSample(subject);
}

/** Empty text clears the field. */
export function putField(editor: Editor, subject: Subject, field: string, text: string): void {
  const fields = new Map(subject.fields);
  if (text === '') fields.delete(field);
  else fields.set(field, text);
  const describes =
    'axis' in subject && text !== '' && (field === 'description' || subject.axis === 'marker');
  put(editor, { ...subject, fields, ...(describes && { described: true }) });
}

/** `trait “weight”`, or `12 traits`. */
export function describeSelection(type: SubjectType, selection: readonly Reference[]): string {
  const [only] = selection;
  return only !== undefined && selection.length === 1
    ? `${type} ${describeReference(only)}`
    : counted(selection.length, type);
}
