import { describeExample, type Issue, type Report } from '../../modules/checks/index.js';
import { counted } from '../../modules/words/index.js';
import { printable } from './printable.js';

export function issueText({
  severity,
  title,
  count,
  unit,
  rule,
  examples,
  advice,
  suggestions,
}: Issue): string {
  return printable(
    [
      `${severity}: ${title} (${counted(count, unit)}) [${rule}]`,
      ...examples.map((example) => `  ${describeExample(example)}`),
      ...(count > examples.length ? [`  … and ${counted(count - examples.length, 'more', 'more')}`] : []),
      ...(advice ? [`  ${advice}`] : []),
      ...suggestions.slice(0, 3).map(({ label }) => `  Suggested: ${label}`),
    ].join('\n'),
  );
}

export function reportText({ counts, errors, warnings, issues, skipped }: Report): string {
  const found = Object.entries<number>({ ...counts }).flatMap(([plural, count]) =>
    count > 0 ? counted(count, plural.slice(0, -1)) : [],
  );
  const reasons = [...new Set(skipped.map(({ reason }) => reason))].map((reason) => {
    const rules = skipped.filter((each) => each.reason === reason).map(({ rule }) => rule);
    return printable(`not checked: ${rules.join(', ')}\n  ${reason}`);
  });
  const summary = `${found.join(', ') || 'No data'}: ${counted(errors, 'error')}, ${counted(warnings, 'warning')}.`;
  return [...issues.map(issueText), ...reasons, summary].join('\n\n');
}
