import { z } from 'zod';
import { type Editor, groupByName } from '../../staging/index.js';
import { listed, nameKey, quoted } from '../../words/index.js';
import { circumstancesOfField } from '../circumstances.js';
import { digestOfLines } from '../digests.js';
import { fixType } from '../fix-type.js';
import { Obstacles } from '../obstacles.js';
import {
  describeSelection,
  find,
  namesakes,
  nameSchema,
  put,
  putField,
  referencesTo,
  selected,
  selectionSchema,
  type Subject,
  type SubjectType,
  subjectTypeSchema,
} from '../subjects.js';
import { fieldSchema } from './field.fixes.js';
import { renamed } from './name.fixes.js';

const schema = z.strictObject({
  of: subjectTypeSchema,
  field: fieldSchema,
  find: z.string().min(1).max(1000),
  replace: z.string().max(1000),
  whole: z.boolean().default(false),
  matchCase: z.boolean().default(false),
  names: selectionSchema.optional(),
});
type Replacement = z.output<typeof schema>;

interface Rewritten {
  subject: Subject;
  text: string;
}

function textOf(subject: Subject, field: string): string {
  return field === 'name' ? subject.name : (subject.fields.get(field) ?? '');
}

/** Both texts are literal: neither is a pattern. */
function replacer(fix: Replacement): (text: string) => string {
  const literal = fix.find.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const pattern = new RegExp(fix.whole ? `^${literal}$` : literal, fix.matchCase ? 'gu' : 'giu');
  return (text) => text.replace(pattern, () => fix.replace).trim();
}

function rewrite(fix: Replacement, editor: Editor): Rewritten[] {
  const replace = replacer(fix);
  const rewritten: Rewritten[] = [];
  for (const subject of selected(editor, fix.of, fix.names)) {
    const before = textOf(subject, fix.field);
    const text = replace(before);
    if (text !== before) rewritten.push({ subject, text });
  }
  return rewritten;
}

/** Those that shared a name before, as replicates do, may go on sharing one. */
function refuseBadNames(editor: Editor, type: SubjectType, rewritten: readonly Rewritten[]): void {
  const obstacles = new Obstacles(editor);
  const moving = new Set(rewritten.map(({ subject }) => subject.id));
  const arrivals = groupByName(rewritten.map(({ subject, text }) => ({ name: text, subject })));
  for (const { subject, text } of rewritten) {
    const holders = [
      ...namesakes(editor, type, text).filter(({ id }) => !moving.has(id)),
      ...(arrivals.get(nameKey(text)) ?? []).slice(0, 1).map((arrival) => arrival.subject),
    ];
    const other = holders.find(({ name }) => nameKey(name) !== nameKey(subject.name));
    let reason: string | undefined;
    if (!nameSchema.safeParse(text).success)
      reason = text === '' ? 'no name would be left' : 'it would be too long';
    else if (other) reason = `it would share the name ${quoted(text)} with what is now ${quoted(other.name)}`;
    if (reason !== undefined) obstacles.add({ [type]: subject.name, field: 'name', reason });
  }
  obstacles.refuseIfAny('These names cannot be changed.', `Choose other text, or leave those ${type}s out.`);
}

const replaceText = fixType({
  type: 'replace-text',
  schema,
  reach: 'selected',
  targets: 'names',
  describe({ of, field, find: text, replace, names }) {
    const where = `the ${field} of ${names ? describeSelection(of, names) : `every ${of}`}`;
    return replace === ''
      ? `Remove ${quoted(text)} from ${where}`
      : `Replace ${quoted(text)} with ${quoted(replace)} in ${where}`;
  },
  pin: (fix, editor) => ({
    ...fix,
    names: referencesTo(
      editor,
      rewrite(fix, editor).map(({ subject }) => subject),
    ),
  }),
  renames: (fix) => (fix.field === 'name' ? { of: fix.of, names: fix.names, to: replacer(fix) } : undefined),
  observe: ({ of, field, names = [] }, editor) =>
    names.map((reference) => {
      const subject = find(editor, of, reference);
      if (!subject) return null;
      return [textOf(subject, field) || null, ...circumstancesOfField(editor, subject, reference, field)];
    }),
  apply(fix, editor) {
    const rewritten = rewrite(fix, editor);
    if (fix.field === 'name') refuseBadNames(editor, fix.of, rewritten);
    for (const { subject, text } of rewritten) {
      if (fix.field === 'name') put(editor, renamed(subject, text));
      else putField(editor, subject, fix.field, text);
    }
  },
});

const recodeField = fixType({
  type: 'recode-field',
  schema: z.strictObject({
    of: subjectTypeSchema,
    field: fieldSchema,
    codes: z.array(z.strictObject({ from: nameSchema, to: nameSchema })).min(1),
  }),
  reach: 'all',
  describe: ({ of, field, codes }) =>
    `In each ${of}’s ${field}, write ${listed(codes.map(({ from, to }) => `${quoted(from)} as ${quoted(to)}`))}`,
  // Codes that trade places would trade them back in a corrected file. Any others are safe to apply again.
  observe({ of, field, codes }, editor) {
    if (!codes.some(({ to }) => codes.some(({ from }) => from === to))) return [];
    const texts = Array.from(selected(editor, of), (subject) => [
      nameKey(subject.name),
      subject.fields.get(field),
    ]);
    return [digestOfLines(texts.map((text) => JSON.stringify(text)))];
  },
  apply({ of, field, codes }, editor) {
    const replacements = new Map(codes.map(({ from, to }) => [from, to]));
    for (const subject of selected(editor, of)) {
      const text = replacements.get(subject.fields.get(field) ?? '');
      if (text !== undefined) putField(editor, subject, field, text);
    }
  },
});

export const textFixes = [replaceText, recodeField];
