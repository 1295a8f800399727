import type { Answers, Field, Reference, Subject, Tool } from './tool.js';

const SUBJECTS = { trait: 'Traits', sample: 'Samples', marker: 'Markers' };
const USUAL_COLUMNS = { trait: 'description or units', sample: 'sex', marker: 'chr' };

/** A choice among the kinds of subject, and the fields that go with each. */
function perSubject(
  fieldsOf: (of: Subject) => Field[],
  subjects: Subject[] = ['trait', 'sample', 'marker'],
): Field[] {
  const options = Object.fromEntries(subjects.map((of) => [of, SUBJECTS[of]]));
  return [
    { kind: 'choice', key: 'of', label: 'Work on', options },
    ...subjects.flatMap((of) =>
      fieldsOf(of).map((field) => ({ ...field, when: (answers: Answers) => answers.of === of })),
    ),
  ];
}

function some(of: Subject): Field {
  return { kind: 'names', key: `${of}s`, of, label: SUBJECTS[of] };
}

function someOrAll(of: Subject): Field {
  return { ...some(of), label: `Only these ${of}s`, optional: true, hint: `Leave it empty for every ${of}.` };
}

function subjectOf(answers: Answers): Subject {
  return answers.of as Subject;
}

function namesOf(answers: Answers): Answers[string] {
  return answers[`${subjectOf(answers)}s`];
}

function only(answer: Answers[string]): Reference | undefined {
  return Array.isArray(answer) ? answer[0] : undefined;
}

function numberOrMissing(answer: Answers[string]): number | null {
  return answer === undefined ? null : Number(answer);
}

const NUMBER_OR_MISSING: Field[] = [
  { kind: 'choice', key: 'as', label: 'Treat it as', options: { missing: 'Missing', number: 'A number' } },
  { kind: 'number', key: 'to', label: 'New number', when: ({ as }) => as === 'number' },
];

const metadataTools: Omit<Tool, 'group'>[] = [
  {
    title: 'Find and replace',
    summary: 'Changes text in one column of the metadata, or in the names.',
    fields: [
      ...perSubject((of) => [
        {
          kind: 'column',
          key: 'field',
          of,
          label: 'Column',
          also: ['name'],
          hint: `Such as ${USUAL_COLUMNS[of]}. For the names, type “name”.`,
        },
        someOrAll(of),
      ]),
      { kind: 'text', key: 'find', label: 'Find' },
      { kind: 'text', key: 'replace', label: 'Replace with', optional: true },
      { kind: 'flag', key: 'whole', label: 'Only where it is the whole text' },
      { kind: 'flag', key: 'matchCase', label: 'Match upper and lower case' },
    ],
    fix: (answers) => {
      const { of, field, find, replace = '', whole, matchCase } = answers;
      return { type: 'replace-text', of, field, find, replace, whole, matchCase, names: namesOf(answers) };
    },
  },
  {
    title: 'Fill a field',
    summary: 'Gives many traits, samples or markers the same text in one column.',
    fields: [
      ...perSubject((of) => [
        { kind: 'column', key: 'field', of, label: 'Column', hint: `Such as ${USUAL_COLUMNS[of]}.` },
        someOrAll(of),
      ]),
      { kind: 'text', key: 'value', label: 'Text' },
      {
        kind: 'flag',
        key: 'overwrite',
        label: 'Also replace the text of those that have some',
        when: (answers) => namesOf(answers) !== undefined,
      },
    ],
    fix: (answers) => {
      const { of, field, value, overwrite } = answers;
      return { type: overwrite ? 'set-fields' : 'fill-field', of, field, value, names: namesOf(answers) };
    },
  },
];

const subjectTools: Omit<Tool, 'group'>[] = [
  {
    title: 'Rename',
    summary: 'The values and the metadata follow the new name.',
    fields: [
      ...perSubject((of) => [{ kind: 'name', key: 'from', of, position: 0, label: 'Present name' }]),
      { kind: 'text', key: 'to', label: 'New name' },
    ],
    fix: (answers) => ({ type: `rename-${subjectOf(answers)}`, from: only(answers.from), to: answers.to }),
  },
  {
    title: 'Drop',
    summary: 'Leaves them out of the submission, with their values. Your files keep them.',
    fields: perSubject((of) => [some(of)]),
    fix: (answers) => ({ type: `drop-${subjectOf(answers)}s`, [`${subjectOf(answers)}s`]: namesOf(answers) }),
  },
  {
    title: 'Merge',
    summary: 'Makes one out of two that are the same. Where their values differ, you are asked.',
    fields: [
      ...perSubject(
        (of) => [
          { kind: 'name', key: 'from', of, position: 1, label: 'The one that goes' },
          { kind: 'name', key: 'into', of, position: 0, label: 'The one that stays' },
        ],
        ['trait', 'sample'],
      ),
      {
        kind: 'choice',
        key: 'onConflict',
        onConflict: true,
        label: 'Where they differ, which value do you keep?',
        options: {
          'keep-into': 'That of the one that stays',
          'keep-from': 'That of the one that goes',
          average: 'Their average',
        },
      },
    ],
    fix: (answers) => ({
      type: `merge-${subjectOf(answers)}s`,
      from: only(answers.from),
      into: only(answers.into),
      onConflict: answers.onConflict,
    }),
  },
  {
    title: 'Prefix sample names',
    summary: 'Turns 1 and 2 into BXD1 and BXD2, for example.',
    fields: [{ kind: 'text', key: 'prefix', label: 'Prefix' }, someOrAll('sample')],
    fix: ({ prefix, samples }) => ({ type: 'prefix-samples', prefix, samples }),
  },
  {
    title: 'Move to sample attributes',
    summary: 'For a column such as sex or batch, which describes the samples and is no trait.',
    fields: [
      { kind: 'name', key: 'trait', of: 'trait', position: 0, label: 'Trait' },
      {
        kind: 'text',
        key: 'attribute',
        label: 'Name of the attribute',
        optional: true,
        hint: 'Leave it empty to keep the name.',
      },
    ],
    fix: ({ trait, attribute }) => ({ type: 'move-to-attributes', trait: only(trait), attribute }),
  },
];

const valueTools: Omit<Tool, 'group'>[] = [
  {
    title: 'Recode a text',
    summary: 'For a text such as “n.d.” that stands where a number should.',
    fields: [{ kind: 'text', key: 'token', label: 'Text in the cells' }, ...NUMBER_OR_MISSING],
    fix: ({ token, to }) => ({ type: 'map-token', token, value: numberOrMissing(to) }),
  },
  {
    title: 'Recode a number',
    summary: 'For a number such as -9 or 9999 that stands for something else.',
    fields: [
      { kind: 'number', key: 'from', label: 'Number in the cells' },
      ...NUMBER_OR_MISSING,
      someOrAll('trait'),
    ],
    fix: ({ from, to, traits }) => ({
      type: 'map-number',
      from: Number(from),
      to: numberOrMissing(to),
      traits,
    }),
  },
  {
    title: 'Remove a suffix',
    summary: 'Turns “12 mg” into 12.',
    fields: [{ kind: 'text', key: 'suffix', label: 'Suffix' }, someOrAll('trait')],
    fix: ({ suffix, traits }) => ({ type: 'remove-suffix', suffix, traits }),
  },
  {
    title: 'Scale, shift or log2',
    summary: 'Changes every value of a trait. The preview says what becomes of the standard errors.',
    fields: [
      some('trait'),
      {
        kind: 'choice',
        key: 'operation',
        label: 'Operation',
        options: { scale: 'Multiply', shift: 'Add', log2: 'Take log2' },
      },
      { kind: 'number', key: 'by', label: 'By', when: ({ operation }) => operation !== 'log2' },
      { kind: 'text', key: 'units', label: 'New units', optional: true },
    ],
    fix: ({ traits, operation, by, units }) => ({
      type: 'transform-traits',
      traits,
      operation,
      by: numberOrMissing(by) ?? undefined,
      units,
    }),
  },
  {
    title: 'Average replicates',
    summary: 'Rows that share a sample’s name become one, with their mean, SE and N.',
    fields: [someOrAll('sample')],
    fix: ({ samples }) => ({
      type: 'average-replicates',
      samples: Array.isArray(samples)
        ? [...new Set(samples.map((each) => (typeof each === 'string' ? each : each.name)))]
        : undefined,
    }),
  },
];

export const TOOLS: Tool[] = Object.entries({
  Metadata: metadataTools,
  'Traits and samples': subjectTools,
  Values: valueTools,
}).flatMap(([group, tools]) => tools.map((tool) => ({ ...tool, group })));
