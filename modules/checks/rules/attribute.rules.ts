import { groupByName, type Sample } from '../../staging/index.js';
import { counted, nameKey, quoted } from '../../words/index.js';
import type { CheckContext } from '../check-context.js';
import type { SubmissionRule, Suggestion } from '../rule.js';
import { isUnpromoted } from './subjects.js';

const SEX = /^(?:f|m|u|(?:fe)?males?|hermaphrodites?|both|mixed|pooled|unknown|not known)$/i;
/** Numbers mean different things to different programs, so the submitter must say which wrote them. */
const SEX_NUMBERINGS = [
  { program: 'R/qtl', female: '0', male: '1' },
  { program: 'PLINK', female: '2', male: '1' },
] as const;

function readNumbers(values: readonly string[]): Suggestion[] {
  return SEX_NUMBERINGS.filter(({ female, male }) =>
    values.every((value) => value === female || value === male),
  ).map(({ program, female, male }) => {
    const codes = [
      { from: female, to: 'female' },
      { from: male, to: 'male' },
    ];
    return {
      label: `Read ${female} as female and ${male} as male, as ${program} does`,
      fixes: [{ type: 'recode-field', of: 'sample', field: 'sex', codes }],
    };
  });
}

const sexUnrecognised: SubmissionRule = {
  code: 'sample.sex-unrecognised',
  severity: 'warning',
  title: 'Sexes that are not recognised',
  unit: 'sample',
  advice:
    'Write female, male, hermaphrodite, both or unknown, or declare the codes under sex in the control file.',
  reads: ['samples'],
  *find(context) {
    for (const sample of context.samples) {
      const value = sample.fields.get('sex');
      if (value === undefined || SEX.test(value)) continue;
      const message = `${quoted(sample.name)} has ${quoted(value)} as its sex.`;
      yield { sampleId: sample.id, field: 'sex', value, unpromoted: isUnpromoted(sample, context), message };
    }
  },
  suggest(found) {
    const names = { flaggedBy: sexUnrecognised.code };
    return [
      ...readNumbers(found.findings(found.count).map(({ value = '' }) => value)),
      {
        label: `Clear the sex of ${counted(found.count, 'sample')}`,
        fixes: [{ type: 'set-fields', of: 'sample', names, field: 'sex', value: null }],
      },
    ];
  },
};

function aliasesOf({ fields }: Sample): string[] {
  return (fields.get('aliases') ?? '').split(/[,;|]/).flatMap((alias) => alias.trim() || []);
}

/** Each sample with those of its aliases that name another sample, here or in the species. */
function clashes(context: CheckContext): { sample: Sample; taken: string[] }[] {
  const names = groupByName([
    ...context.samples.filter(({ founder }) => !founder),
    ...(context.catalog?.members ?? []),
  ]);
  return context.samples.flatMap((sample) => {
    const taken = aliasesOf(sample).filter(
      (alias) =>
        nameKey(alias) !== nameKey(sample.name) &&
        (names.has(nameKey(alias)) || context.known('sample', alias).length > 0),
    );
    return taken.length > 0 ? [{ sample, taken }] : [];
  });
}

const aliasClash: SubmissionRule = {
  code: 'sample.alias-clash',
  severity: 'error',
  title: 'Aliases that are another sample’s name',
  unit: 'name',
  advice:
    'A name must lead to one sample. Remove the alias or, if the two are one sample, use that name for it.',
  reads: ['samples'],
  find: (context) =>
    context.once(clashes).flatMap(({ sample, taken }) =>
      taken.map((value) => ({
        sampleId: sample.id,
        field: 'aliases',
        value,
        unpromoted: isUnpromoted(sample, context),
        message: `${quoted(sample.name)} has the alias ${quoted(value)}, which is the name of another sample.`,
      })),
    ),
  suggest: ({ count }, context) => [
    {
      label: `Remove the ${counted(count, 'alias', 'aliases')}`,
      fixes: context.once(clashes).map(({ sample, taken }) => ({
        type: 'set-sample-field',
        sample: context.sampleReference(sample.id),
        field: 'aliases',
        value: aliasesOf(sample)
          .filter((alias) => !taken.includes(alias))
          .join(', '),
      })),
    },
  ],
};

export const attributeRules = [sexUnrecognised, aliasClash];
