import { quoted } from '../../words/index.js';
import type { FeatureRule, Rule, SubmissionRule } from '../rule.js';
import { looksLikeDate } from '../spreadsheet-date.js';
import { isUnpromoted } from './subjects.js';

const dateWarning = {
  severity: 'warning',
  advice:
    'Spreadsheets turn names like Sept2 and 5-9 into dates, and the date does not tell what was typed. Rename each from your records.',
} as const;

function explain(name: string): string {
  return `${quoted(name)} looks like a date.`;
}

const traitDate: FeatureRule = {
  ...dateWarning,
  code: 'trait.name-is-date',
  axis: 'trait',
  title: 'Trait names that a spreadsheet may have turned into dates',
  unit: 'trait',
  check: ({ feature: { name } }) => (looksLikeDate(name) ? { explain: () => explain(name) } : undefined),
};

const sampleDate: SubmissionRule = {
  ...dateWarning,
  code: 'sample.name-is-date',
  title: 'Sample names that a spreadsheet may have turned into dates',
  unit: 'sample',
  reads: ['samples'],
  find: (context) =>
    context.samples
      .filter(({ name }) => looksLikeDate(name))
      .map((sample) => ({
        sampleId: sample.id,
        value: sample.name,
        unpromoted: isUnpromoted(sample, context),
        message: explain(sample.name),
      })),
};

export const dateRules: Rule[] = [traitDate, sampleDate];
