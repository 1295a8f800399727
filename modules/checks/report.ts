import type { Severity } from '../formats/index.js';
import { Refusal } from '../refusal/index.js';
import {
  type Counts,
  describeLocation,
  type Reference,
  referenceToFeature,
  type Staging,
} from '../staging/index.js';
import { counted, quoted } from '../words/index.js';
import { CheckContext } from './check-context.js';
import { type Example, type ExamplePage, flaggedFeatures, pageExamples, storedFindings } from './examples.js';
import { explainedRules } from './explained.js';
import { type Found, isFeatureRule, type Rule, type Suggestion } from './rule.js';
import { RULES } from './rules/index.js';
import { type FiredRule, firedRules, standing } from './standing.js';
import { taggedFeatures } from './tagged.js';

export interface Issue {
  rule: string;
  severity: Severity;
  count: number;
  /** Stands alone: what is wrong, where first, and what to do. */
  message: string;
  title: string;
  unit: string;
  advice: string;
  examples: Example[];
  suggestions: Suggestion[];
  /** It is only in a part of the bundle that this kind of submission does not promote. */
  unpromoted?: true;
  /** The submitter's reason for leaving a warning as it is. */
  acknowledged?: string;
}

export interface Report {
  counts: Counts;
  errors: number;
  warnings: number;
  issues: Issue[];
  skipped: { rule: string; reason: string }[];
}

const EXAMPLES_SHOWN = 5;
const SUGGESTIONS_SHOWN = 12;

/** `pheno.csv, line 7, column 3: “n/a” is not a number.` */
export function describeExample(example: Example): string {
  return [describeLocation(example), example.message].filter(Boolean).join(': ');
}

function suggestionsFor({ rule, count }: FiredRule, context: CheckContext): Suggestion[] {
  const found: Found = {
    count,
    tags: context.tags(rule.code, SUGGESTIONS_SHOWN),
    features: (limit, tag) =>
      tag === undefined
        ? flaggedFeatures(context, rule.code, 0, limit)
        : taggedFeatures(context, rule.code, tag, limit),
    findings: (limit) => storedFindings(context, rule.code, 0, limit),
  };
  const ofFindings = isFeatureRule(rule)
    ? []
    : found.findings(SUGGESTIONS_SHOWN).flatMap((each) => each.suggestions ?? []);
  const all = [...(rule.suggest?.(found, context) ?? []), ...ofFindings];
  const distinct = new Map(all.map((suggestion) => [JSON.stringify(suggestion.fixes), suggestion]));
  return [...distinct.values()].slice(0, SUGGESTIONS_SHOWN);
}

function issueOf(fired: FiredRule, context: CheckContext): Issue {
  const { rule, severity, count } = fired;
  const { examples } = pageExamples(context, rule, EXAMPLES_SHOWN);
  const first = examples[0] && describeExample(examples[0]);
  return {
    rule: rule.code,
    severity,
    count,
    message: [`${rule.title} (${counted(count, rule.unit)}).`, first, rule.advice].filter(Boolean).join(' '),
    title: rule.title,
    unit: rule.unit,
    advice: rule.advice,
    examples,
    suggestions: suggestionsFor(fired, context),
    ...(fired.promoted === 0 && { unpromoted: true }),
    ...(fired.acknowledgement && { acknowledged: fired.acknowledgement.reason }),
  };
}

/** The issues of just the rules that are wanted. */
export function listIssues(staging: Staging, isWanted: (code: string) => boolean): Issue[] {
  const wanted = firedRules(staging).filter(({ rule }) => isWanted(rule.code));
  if (wanted.length === 0) return [];
  const context = new CheckContext(staging);
  return wanted.map((fired) => issueOf(fired, context));
}

export function buildReport(staging: Staging): Report {
  const context = new CheckContext(staging);
  const explained = explainedRules(staging);
  return {
    ...standing(staging),
    issues: firedRules(staging).map((fired) => issueOf(fired, context)),
    skipped: RULES.flatMap((rule) => {
      const cause = explained.get(rule.code);
      if (cause) {
        const reason = `What it finds would follow from ${quoted(cause.title)} (${cause.code}). Settle that first.`;
        return [{ rule: rule.code, reason }];
      }
      const reason = (rule.applies?.(context) ?? true) ? rule.skipped?.(context) : undefined;
      return reason === undefined ? [] : [{ rule: rule.code, reason }];
    }),
  };
}

export function findRule(code: string): Rule {
  const rule = RULES.find((each) => each.code === code);
  if (!rule)
    throw new Refusal('absent', `There is no rule ${quoted(code)}. The report names the rules that fired.`);
  return rule;
}

/** The traits, markers or samples in which a rule fired, as a fix would name them. */
export function flaggedReferences(staging: Staging, code: string): Reference[] {
  if (!RULES.some((rule) => rule.code === code))
    throw new Refusal('malformed', `There is no rule ${quoted(code)}.`);
  const context = new CheckContext(staging);
  const findings = storedFindings(context, code, 0, -1);
  const features = [
    ...flaggedFeatures(context, code, 0, -1),
    ...[...new Set(findings.flatMap(({ featureId }) => featureId ?? []))].flatMap(
      (id) => staging.features.get(id) ?? [],
    ),
  ];
  if (features.length > 0) return features.map((feature) => referenceToFeature(staging, feature));
  return [...new Set(findings.flatMap(({ sampleId }) => sampleId ?? []))].map((id) =>
    context.sampleReference(id),
  );
}

export function listExamples(staging: Staging, code: string, limit: number, after?: string): ExamplePage {
  return pageExamples(new CheckContext(staging), findRule(code), limit, after);
}
