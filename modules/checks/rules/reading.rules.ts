import { type Part, PART_OF_ROLE, READING_RULES, type ReadingRule } from '../../formats/index.js';
import type { Feature, Sample, StagedProblem } from '../../staging/index.js';
import type { CheckContext } from '../check-context.js';
import type { Finding, SubmissionRule } from '../rule.js';

const UNREAD_ROW_RULES: readonly ReadingRule[] = ['row.ragged', 'file.cut-short'];

function openProblems(context: CheckContext): StagedProblem[] {
  const { sources, features } = context.staging;
  return sources.problems().filter(({ rule, featureId, sampleId }) => {
    // Dropping its last row does not bring back the rest of the file.
    if (rule === 'file.cut-short') return true;
    if (featureId !== undefined && !features.get(featureId)) return false;
    return sampleId === undefined || context.sample(sampleId) !== undefined;
  });
}

function findingOf({ rule, role, choices, ...problem }: StagedProblem, context: CheckContext): Finding {
  return {
    ...problem,
    unpromoted: !context.promotes(role && PART_OF_ROLE[role]),
    suggestions: choices?.map(({ label, changes }) => ({
      label,
      fixes: changes.map((change) => ({ type: 'read-as', ...change })),
    })),
  };
}

/** Whether a file that the part needs could not be read in full. */
export function isUnreadable(part: Part, context: CheckContext): boolean {
  return context
    .once(openProblems)
    .some(({ rule, role }) => READING_RULES[rule][0] === 'error' && (!role || PART_OF_ROLE[role] === part));
}

function unreadRows({ staging }: CheckContext): Record<'features' | 'samples', Set<number | undefined>> {
  const problems = staging.sources.problems().filter(({ rule }) => UNREAD_ROW_RULES.includes(rule));
  return {
    features: new Set(problems.map(({ featureId }) => featureId)),
    samples: new Set(problems.map(({ sampleId }) => sampleId)),
  };
}

/** Such a row only seems to be empty, and dropping it for that would lose its values. */
export function hasUnreadRow(subject: Feature | Sample, context: CheckContext): boolean {
  return context.once(unreadRows)['axis' in subject ? 'features' : 'samples'].has(subject.id);
}

/** What the readers found. Each of their messages has its own advice. */
export const readingRules: SubmissionRule[] = Object.entries(READING_RULES).map(
  ([code, [severity, title]]) => ({
    code,
    severity,
    title,
    unit: code.startsWith('row.') ? 'row' : 'case',
    advice: '',
    reads: ['samples', 'features'],
    find: (context) =>
      context
        .once(openProblems)
        .filter((problem) => problem.rule === code)
        .map((problem) => findingOf(problem, context)),
  }),
);
