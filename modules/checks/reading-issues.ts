import { READING_RULES } from '../formats/index.js';
import type { Axis, Staging } from '../staging/index.js';
import { explainedRules } from './explained.js';
import { MATRIX_ROLES } from './layout-evidence.js';
import { type Issue, listIssues } from './report.js';

const CELL_RULES: Record<Axis, readonly string[]> = {
  trait: ['value.not-numeric'],
  marker: ['genotype.undeclared-code'],
};

/** The issues that kept a cell of these matrices from being read. Faults in the metadata are not among them. */
export function unreadIssues(staging: Staging, axes: readonly Axis[]): Issue[] {
  const roles = axes.flatMap((axis) => MATRIX_ROLES[axis]);
  if (staging.bundle().kind === 'samples') roles.push('covar');
  const codes = new Set(axes.flatMap((axis) => CELL_RULES[axis]));
  for (const { rule, role } of staging.sources.problems()) {
    if (READING_RULES[rule][0] === 'error' && (role === undefined || roles.includes(role))) codes.add(rule);
  }
  for (const [code, cause] of explainedRules(staging)) if (codes.has(code)) codes.add(cause.code);
  return listIssues(staging, (code) => codes.has(code));
}

const CAVEAT = /^(layout\.|file\.assumed$|row\.commented$|genotype\.parent-absent$)/;

/** What the readers assumed, and signs that they took for data something that is not. */
export function readingCaveats(staging: Staging): Issue[] {
  return listIssues(staging, (code) => CAVEAT.test(code));
}
