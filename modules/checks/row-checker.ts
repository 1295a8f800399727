import type { Axis, Feature, MatrixRow } from '../staging/index.js';
import { Distribution } from '../statistics/index.js';
import { nameKey } from '../words/index.js';
import type { CheckContext } from './check-context.js';
import { digestOfRow } from './digest.js';
import { type CheckedRow, type FeatureFinding, type FeatureRule, isFeatureRule, type Rule } from './rule.js';
import { FACETS, RULES } from './rules/index.js';

/** How often a rule or facet, with one tag or none, was found in one feature. */
export type Mark = [code: string, tag: string | null, count: number];

/** Finds the earlier features that one repeats. */
export interface Twins {
  namesake(feature: Feature): number | undefined;
  twin(featureId: number, digest: number): number | undefined;
}

/** Fewer values than this can be equal by chance. */
const FEWEST_VALUES_OF_A_TWIN = 5;
/** With more tags than this a feature's findings are kept without any, so that a file of garbage stays bounded. */
const MOST_TAGS = 12;

export function isRunning(rule: Rule, context: CheckContext): boolean {
  return (rule.applies?.(context) ?? true) && rule.skipped?.(context) === undefined;
}

export function measure({ feature, cells }: MatrixRow): { values: Distribution; digest: number | undefined } {
  const values = new Distribution(cells.value.numbers);
  const comparable =
    feature.axis === 'trait' && values.count >= FEWEST_VALUES_OF_A_TWIN && values.min < values.max;
  return { values, digest: comparable ? digestOfRow(cells.value.numbers) : undefined };
}

/** Looks twins up in the staging file, whose summaries must be up to date. */
function storedTwins({ staging }: CheckContext): Twins {
  const { connection } = staging;
  return {
    namesake: ({ axis, name, id }) =>
      connection
        .sql<{ id: number }>(
          'SELECT id FROM feature WHERE axis = ? AND name_key = ? AND id < ? ORDER BY id LIMIT 1',
        )
        .get(axis, nameKey(name), id)?.id,
    twin: (id, digest) =>
      connection
        .sql<{ id: number }>('SELECT id FROM summary WHERE digest = ? AND id < ? ORDER BY id LIMIT 1')
        .get(digest, id)?.id,
  };
}

/** Runs the feature rules on one row at a time. */
export class RowChecker {
  private readonly rules: Record<Axis, FeatureRule[]>;

  constructor(
    private readonly context: CheckContext,
    private readonly twins: Twins = storedTwins(context),
  ) {
    const running = RULES.filter(isFeatureRule).filter((rule) => isRunning(rule, context));
    this.rules = {
      trait: running.filter((rule) => rule.axis === 'trait'),
      marker: running.filter((rule) => rule.axis === 'marker'),
    };
  }

  prepare(row: MatrixRow): CheckedRow & { digest: number | undefined } {
    const { feature, cells } = row;
    const { values, digest } = measure(row);
    const twin = digest === undefined ? undefined : this.twins.twin(feature.id, digest);
    return { feature, cells, values, digest, twin, namesake: this.twins.namesake(feature) };
  }

  findings(row: CheckedRow): [FeatureRule, FeatureFinding[]][] {
    const found: [FeatureRule, FeatureFinding[]][] = [];
    for (const rule of this.rules[row.feature.axis]) {
      const result = rule.check(row, this.context);
      if (result === undefined) continue;
      const findings = (Array.isArray(result) ? result : [result]).filter(
        (each) => each.sampleIds?.length !== 0,
      );
      if (findings.length > 0) found.push([rule, findings]);
    }
    return found;
  }

  marks(row: CheckedRow): Mark[] {
    const marks: Mark[] = [];
    for (const [{ code }, findings] of this.findings(row)) {
      const own = findings.map((finding): Mark => [
        code,
        finding.tag ?? null,
        finding.sampleIds?.length ?? 1,
      ]);
      if (own.length <= MOST_TAGS) marks.push(...own);
      else marks.push([code, null, own.reduce((sum, [, , count]) => sum + count, 0)]);
    }
    for (const facet of FACETS) {
      const tag = facet.axis === row.feature.axis ? facet.tag(row, this.context) : undefined;
      if (tag !== undefined) marks.push([facet.code, tag, 1]);
    }
    return marks;
  }
}
