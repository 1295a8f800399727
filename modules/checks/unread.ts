import { READING_RULES, type Role } from '../formats/index.js';
import type { Axis, Staging } from '../staging/index.js';
import { explainedRules } from './explained.js';
import { buildReport, type Issue } from './report.js';
import { firedRules } from './standing.js';

const DATA_ROLES: Record<Axis, readonly Role[]> = {
  trait: ['pheno', 'phenose', 'phenonum'],
  marker: ['geno', 'founder_geno'],
};
const CELL_RULES: Record<Axis, readonly string[]> = {
  trait: ['value.not-numeric'],
  marker: ['genotype.undeclared-code'],
};

/** The issues that kept a cell of these matrices from being read. Faults in the metadata are not among them. */
export function unreadIssues(staging: Staging, axes: readonly Axis[]): Issue[] {
  const roles = axes.flatMap((axis) => DATA_ROLES[axis]);
  if (staging.bundle().kind === 'samples') roles.push('covar');
  const codes = new Set(axes.flatMap((axis) => CELL_RULES[axis]));
  for (const { rule, role } of staging.sources.problems()) {
    if (READING_RULES[rule][0] === 'error' && (role === undefined || roles.includes(role))) codes.add(rule);
  }
  for (const [code, cause] of explainedRules(staging)) if (codes.has(code)) codes.add(cause.code);
  if (!firedRules(staging).some(({ rule }) => codes.has(rule.code))) return [];
  return buildReport(staging).issues.filter(({ rule }) => codes.has(rule));
}

const CAVEAT = /^(layout\.|file\.assumed$|row\.commented$)/;

/** What the readers assumed, and signs that they took for data something that is not. */
export function readingCaveats(staging: Staging): Issue[] {
  if (!firedRules(staging).some(({ rule }) => CAVEAT.test(rule.code))) return [];
  return buildReport(staging).issues.filter(({ rule }) => CAVEAT.test(rule));
}
