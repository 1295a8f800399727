import type { Part, Severity } from '../formats/index.js';
import type { Axis, Cells, Feature, Layer, Location } from '../staging/index.js';
import type { Distribution } from '../statistics/index.js';
import type { CheckContext } from './check-context.js';

/** A list of fixes, ready to post as one step. It is only ever offered. */
export interface Suggestion {
  label: string;
  fixes: { type: string; [parameter: string]: unknown }[];
}

/** What a rule has found, for it to base suggestions on. Every list is bounded. */
export interface Found {
  count: number;
  /** The commonest tags, each with how often it was found. */
  tags: { tag: string; count: number }[];
  /** The first features that a feature rule flagged, with that tag if one is given. */
  features(limit: number, tag?: string): Feature[];
  /** What a submission rule found. */
  findings(limit: number): Finding[];
}

interface RuleBase {
  /** Never changes once released. */
  code: string;
  severity: Severity;
  title: string;
  /** What is counted: `cell`, `trait`. */
  unit: string;
  /** What to do about it. */
  advice: string;
  /** False where the rule means nothing, as a rule for probe sets does among phenotypes. */
  applies?(context: CheckContext): boolean;
  /** Why the rule applies but cannot run. The report says so. */
  skipped?(context: CheckContext): string | undefined;
  /** The likeliest first. */
  suggest?(found: Found, context: CheckContext): Suggestion[];
}

export interface CheckedRow {
  feature: Feature;
  cells: Cells;
  values: Distribution;
  /** The id of an earlier feature with the same name. */
  namesake: number | undefined;
  /** The id of an earlier trait with exactly the same values. */
  twin: number | undefined;
}

/** A fault in some cells of a feature, in one of its fields or, with neither, in the feature as a whole. */
export interface FeatureFinding {
  layer?: Layer;
  sampleIds?: number[];
  field?: string;
  /** Groups findings that one fix would settle, such as all cells that hold `n/a`. */
  tag?: string;
  /** Its cells are one fault, so a list of examples shows only the first. All of them are counted. */
  folded?: boolean;
  /** Called only for the findings that are shown. `sampleId` is -1 where there are no cells. */
  explain(sampleId: number): string;
}

/**
 * Looks at one feature alone, so that a fix re-checks only what it touched. Beside the row it may read
 * the catalog, the bundle's facts and which samples there are, but no other feature and no setting.
 */
export interface FeatureRule extends RuleBase {
  axis: Axis;
  check(row: CheckedRow, context: CheckContext): FeatureFinding | FeatureFinding[] | undefined;
}

export interface Finding extends Location {
  message: string;
  featureId?: number;
  sampleId?: number;
  field?: string;
  value?: string;
  /** It is in something that is not to be promoted, and so cannot block. */
  unpromoted?: boolean;
  /** How many faults this one stands for. */
  count?: number;
  /** Fixes for this finding alone. */
  suggestions?: Suggestion[];
  /** For a rule that `isCause`: the rules that mean nothing until this is settled. `trait.` is a whole family. */
  explains?: readonly string[];
}

/** What a step can change. `features` is their coming and going. */
export type Aspect = 'samples' | 'settings' | 'features' | `${Axis}-fields` | `${Axis}-cells`;

/**
 * Looks at the submission as a whole, and runs again when something that it reads has changed.
 * One that reads cells runs after every edit, so its cost must not grow with the number of features.
 */
export interface SubmissionRule extends RuleBase {
  /** Without one, its errors block every kind of submission. */
  part?: Part;
  reads: readonly Aspect[];
  /** Its findings, which are few, may say what they explain. Those rules still run, but are reported as skipped. */
  isCause?: true;
  find(context: CheckContext): Iterable<Finding>;
}

export type Rule = FeatureRule | SubmissionRule;

export function isFeatureRule(rule: Rule): rule is FeatureRule {
  return 'axis' in rule;
}

/** Counts features by some text of theirs, such as their units, for rules that compare features. */
export interface Facet {
  code: `facet.${string}`;
  axis: Axis;
  tag(row: CheckedRow, context: CheckContext): string | undefined;
}
