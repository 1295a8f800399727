import { z } from 'zod';
import { Refusal } from '../../refusal/index.js';
import { describeReference, type Editor, nameOf, type Reference, type Sample } from '../../staging/index.js';
import { nameKey, quoted } from '../../words/index.js';
import { identityOf } from '../circumstances.js';
import { digestOfSubject } from '../digests.js';
import { type FixType, fixType, type Observation } from '../fix-type.js';
import { FormerNames } from '../former-names.js';
import {
  describeSelection,
  find,
  namesakes,
  nameSchema,
  need,
  put,
  referenceSchema,
  selectionSchema,
  type Subject,
  type SubjectType,
} from '../subjects.js';

function observeRename(editor: Editor, type: SubjectType, from: Reference, to: string): Observation {
  const [source, holders] = [find(editor, type, from), namesakes(editor, type, to)];
  if (!source && holders.length === 0) return null;
  const names = [source?.name ?? null, holders.map(({ name }) => name)];
  if (!source) return names;
  // A file in which a swap has been corrected has the same names as before. Only the data tells the two apart.
  const swaps = FormerNames.of(editor, source).belongedToAnother(to, source);
  return [...names, ...(swaps ? [digestOfSubject(editor, source)] : identityOf(editor, source, from))];
}

function refuseTaken(type: SubjectType, name: string): never {
  throw new Refusal(
    'malformed',
    `This submission already has a ${type} named ${quoted(name)}. Choose another name, or merge the two.`,
  );
}

/** That a sample is "the same individual" was said of its old name, and must not pass to the new one. */
export function renamed(subject: Subject, name: string): Subject {
  const stale =
    'parts' in subject && subject.proposal === 'same-individual' && nameKey(name) !== nameKey(subject.name);
  return stale ? { ...subject, name, proposal: undefined } : { ...subject, name };
}

function rename(type: SubjectType): FixType {
  return fixType({
    type: `rename-${type}`,
    schema: z.strictObject({ from: referenceSchema, to: nameSchema }),
    reach: 'named',
    describe: ({ from, to }) => `Rename ${type} ${describeReference(from)} to ${quoted(to)}`,
    renames: ({ from, to }) => ({ of: type, names: [from], to: () => to }),
    observe: ({ from, to }, editor) => [observeRename(editor, type, from, to)],
    apply({ from, to }, editor) {
      const subject = need(editor, type, from);
      if (namesakes(editor, type, to).some(({ id }) => id !== subject.id)) refuseTaken(type, to);
      FormerNames.of(editor, subject).keep(subject);
      put(editor, renamed(subject, to));
    },
  });
}

function chosenSamples(editor: Editor, samples: Reference[] | undefined): Sample[] {
  return (
    samples?.map((each) => need(editor, 'sample', each)) ?? editor.samples().filter(({ founder }) => !founder)
  );
}

const prefixSamples = fixType({
  type: 'prefix-samples',
  schema: z.strictObject({ prefix: nameSchema, samples: selectionSchema.optional() }),
  reach: 'named',
  targets: 'samples',
  describe: ({ prefix, samples }) =>
    `Start the name of ${samples ? describeSelection('sample', samples) : 'every sample'} with ${quoted(prefix)}`,
  renames: ({ prefix, samples }) => ({ of: 'sample', names: samples, to: (name) => prefix + name }),
  observe: ({ prefix, samples }, editor) =>
    samples?.map((sample) => observeRename(editor, 'sample', sample, prefix + nameOf(sample))) ?? [],
  apply({ prefix, samples }, editor) {
    // Without a selection, a name that has the prefix already keeps it once.
    const chosen = chosenSamples(editor, samples).filter(
      ({ name }) => name !== '' && (samples ?? !name.startsWith(prefix)),
    );
    const ids = new Set(chosen.map(({ id }) => id));
    for (const { name } of chosen) {
      if (namesakes(editor, 'sample', prefix + name).some(({ id }) => !ids.has(id)))
        refuseTaken('sample', prefix + name);
    }
    for (const sample of chosen) put(editor, renamed(sample, prefix + sample.name));
  },
});

const proposeSamples = fixType({
  type: 'propose-samples',
  schema: z.strictObject({
    samples: selectionSchema.optional(),
    as: z.enum(['new', 'same-individual']).default('new'),
  }),
  reach: 'named',
  targets: 'samples',
  describe({ samples, as }) {
    const which = samples ? describeSelection('sample', samples) : 'every unknown sample';
    return as === 'new' ? `Propose ${which} as new` : `Take ${which} to be the same as in another population`;
  },
  observe: ({ samples }, editor) =>
    samples?.map((reference) => {
      const sample = find(editor, 'sample', reference);
      return sample ? [sample.proposal ?? null] : null;
    }) ?? [],
  apply({ samples, as }, editor) {
    for (const sample of chosenSamples(editor, samples)) {
      if (samples ?? !sample.proposal) editor.putSample({ ...sample, proposal: as });
    }
  },
});

export const nameFixes = [rename('sample'), rename('trait'), rename('marker'), prefixSamples, proposeSamples];
