import { type Part, PART_OF_ROLE, READING_RULES } from '../../formats/index.js';
import type { StagedProblem } from '../../staging/index.js';
import type { CheckContext } from '../check-context.js';
import type { Finding, SubmissionRule } from '../rule.js';

function openProblems(context: CheckContext): StagedProblem[] {
  const { sources, features } = context.staging;
  return sources.problems().filter(({ featureId, sampleId, count = 1 }) => {
    // One that stands for many rows does not end with the row that it names.
    if (count > 1) return true;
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
