import { counted, formatCount, quoted } from '../../words/index.js';
import type { CheckContext } from '../check-context.js';
import type { FeatureRule, Rule, SubmissionRule } from '../rule.js';
import { spreadTraits } from '../spread-rows.js';
import { hasExpressionSes } from './conditions.js';

const FEWEST_PAIRS = 10;

const seMissing: FeatureRule = {
  code: 'expression.se-missing',
  axis: 'trait',
  severity: 'warning',
  title: 'Averages without a standard error',
  unit: 'cell',
  advice:
    'Check that both files have the same probe sets and samples. An average of one array has no standard error.',
  applies: hasExpressionSes,
  check: ({ feature, cells: { value, se, n } }, context) => ({
    sampleIds: value.where((_average, id) => se.get(id) === null && n.number(id) !== 1),
    explain: (id) =>
      `${quoted(feature.name)} has an average for ${quoted(context.sampleName(id))}, but no standard error.`,
  }),
};

const seTooLarge: FeatureRule = {
  code: 'expression.se-too-large',
  axis: 'trait',
  severity: 'warning',
  title: 'Standard errors that are implausibly large',
  unit: 'cell',
  advice: 'Check that they are standard errors, on the same scale as the averages.',
  applies: hasExpressionSes,
  check({ feature, cells: { se }, values }) {
    if (values.count === 0) return undefined;
    // The standard error of positive numbers never exceeds their mean. Near zero, logarithms and z-scores may.
    const largest = Math.max(values.max, -values.min);
    const limit = Math.max(largest, 5);
    return {
      layer: 'se',
      sampleIds: se.where((error) => error > limit),
      explain: (id) =>
        `A standard error of ${se.number(id)} exceeds every average of ${quoted(feature.name)}, which reach ${largest}.`,
    };
  },
};

/** Among the cells that have both: how many standard errors equal their average, or are well above it. */
function pairs(context: CheckContext): { count: number; equal: number; larger: number } {
  const found = { count: 0, equal: 0, larger: 0 };
  for (const { value, se } of context.once(spreadTraits)) {
    for (let id = 0; id < se.numbers.length; id++) {
      const average = value.number(id);
      const error = se.number(id);
      // A gene that is not expressed rightly has 0 for both.
      if (Number.isNaN(average + error) || (average === 0 && error === 0)) continue;
      found.count++;
      if (error === average) found.equal++;
      if (average >= 0 && error > average) found.larger++;
    }
  }
  return found;
}

function nearlyAll(part: number, count: number): boolean {
  return count >= FEWEST_PAIRS && part >= 0.9 * count;
}

/** Reading options name one file each, so they are offered only where there is one file for the role. */
function onlyFile(context: CheckContext, role: 'pheno' | 'phenose'): string | undefined {
  const files = context.files.filter((file) => file.role === role);
  return files.length === 1 ? files[0]?.name : undefined;
}

const filesRule = {
  part: 'traits',
  unit: 'case',
  reads: ['trait-cells'],
  applies: hasExpressionSes,
} as const;

const seIdentical: SubmissionRule = {
  ...filesRule,
  code: 'expression.se-equal-averages',
  severity: 'error',
  isCause: true,
  title: 'The standard errors repeat the averages',
  advice:
    'The same table seems to have been given twice. Upload the right one, or do without standard errors.',
  *find(context) {
    const { count, equal } = context.once(pairs);
    if (!nearlyAll(equal, count)) return;
    const message = `Of ${counted(count, 'standard error')} compared, ${formatCount(equal)} equal their average.`;
    yield { file: context.fileOf('phenose'), message, explains: [seTooLarge.code, 'expression.se-rounded'] };
  },
  suggest(_found, context) {
    const file = onlyFile(context, 'phenose');
    return file ? [{ label: `Do without ${file}`, fixes: [{ type: 'read-as', file, role: 'ignore' }] }] : [];
  },
};

const swapped: SubmissionRule = {
  ...filesRule,
  code: 'expression.files-swapped',
  severity: 'warning',
  isCause: true,
  title: 'The averages and standard errors seem to be swapped',
  advice: 'Check which file holds which.',
  *find(context) {
    const { count, larger } = context.once(pairs);
    if (!nearlyAll(larger, count)) return;
    const message = `Of ${counted(count, 'standard error')} compared, ${formatCount(larger)} exceed their average.`;
    yield { file: context.fileOf('phenose'), message, explains: [seTooLarge.code] };
  },
  suggest(_found, context) {
    const [averages, errors] = [onlyFile(context, 'pheno'), onlyFile(context, 'phenose')];
    if (!averages || !errors) return [];
    const fixes = [
      { type: 'read-as', file: errors, role: 'pheno' },
      { type: 'read-as', file: averages, role: 'phenose' },
    ];
    return [{ label: `Read ${errors} as the averages, and ${averages} as the standard errors`, fixes }];
  },
};

export const expressionSeRules: Rule[] = [seIdentical, swapped, seMissing, seTooLarge];
