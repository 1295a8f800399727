import { type Axis, type Feature, PART_OF_AXIS } from '../staging/index.js';
import type { Distribution } from '../statistics/index.js';
import { nameKey } from '../words/index.js';
import type { CheckContext } from './check-context.js';
import { checkState, type RuleCount } from './check-state.js';
import type { Mark } from './row-checker.js';
import type { SubmissionRule } from './rule.js';

export interface SummaryRow {
  axis: Axis;
  name_key: string;
  in_data: number;
  digest: number | null;
  marks: string | null;
}

/** A submission rule's findings past this many are counted, but not kept. */
const MOST_FINDINGS_KEPT = 50_000;
const MOST_PENDING_TAGS = 20_000;

/**
 * Records what the checks find. For a feature it keeps only which rules fired and how often: the cells
 * are found again when they are shown, so a file in which every cell is wrong costs no more than a row each.
 */
export class Ledger {
  private readonly counts: Record<string, RuleCount>;
  private readonly pendingTags = new Map<string, Map<string, number>>();

  constructor(private readonly context: CheckContext) {
    this.counts = checkState(context.staging).get('ruleCounts') ?? {};
  }

  addFeature(
    feature: Feature,
    values: Distribution,
    digest: number | undefined,
    marks: readonly Mark[],
  ): void {
    const { id, axis, name, inData } = feature;
    const marksJson = marks.length > 0 ? JSON.stringify(marks) : null;
    this.context.staging.connection
      .sql('INSERT INTO summary VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)')
      .run(
        id,
        axis,
        nameKey(name),
        Number(inData),
        values.count,
        values.mean,
        values.sd,
        digest ?? null,
        marksJson,
      );
    this.context.totals[axis].features += Number(inData);
    this.context.totals[axis].rows++;
    this.count(id, axis, marks, 1);
  }

  /** Takes back what was recorded for a feature, and returns it. */
  removeFeature(id: number): SummaryRow | undefined {
    const row = this.context.staging.connection
      .sql<SummaryRow>('DELETE FROM summary WHERE id = ? RETURNING axis, name_key, in_data, digest, marks')
      .get(id);
    if (!row) return undefined;
    this.context.totals[row.axis].features -= row.in_data;
    this.context.totals[row.axis].rows--;
    this.count(id, row.axis, JSON.parse(row.marks ?? '[]') as Mark[], -1);
    return row;
  }

  /** Runs a submission rule in place of its last run. */
  run(rule: SubmissionRule): void {
    const { connection } = this.context.staging;
    connection.sql('DELETE FROM finding WHERE rule = ?').run(rule.code);
    const count = (this.counts[rule.code] = { found: 0, promoted: 0 });
    let ordinal = 0;
    for (const finding of rule.find(this.context)) {
      count.found += finding.count ?? 1;
      if (this.context.promotes(rule.part) && !finding.unpromoted) count.promoted += finding.count ?? 1;
      if (ordinal >= MOST_FINDINGS_KEPT) continue;
      connection
        .sql('INSERT INTO finding VALUES (?, ?, ?, ?)')
        .run(rule.code, ++ordinal, finding.featureId ?? null, JSON.stringify(finding));
    }
  }

  /** Submission rules read the tallies, so this comes before them. */
  flushTags(): void {
    const { connection } = this.context.staging;
    for (const [code, tags] of this.pendingTags) {
      for (const [tag, change] of tags) {
        if (change === 0) continue;
        connection
          .sql('INSERT INTO tally VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET count = count + excluded.count')
          .run(code, tag, change);
        if (change < 0)
          connection.sql('DELETE FROM tally WHERE rule = ? AND tag = ? AND count = 0').run(code, tag);
      }
    }
    this.pendingTags.clear();
  }

  save(): void {
    const { staging, totals } = this.context;
    const state = checkState(staging);
    state.set(
      'ruleCounts',
      Object.fromEntries(Object.entries(this.counts).filter(([, { found }]) => found > 0)),
    );
    state.set('totals', { trait: totals.trait.toJson(), marker: totals.marker.toJson() });
  }

  private count(featureId: number, axis: Axis, marks: readonly Mark[], sign: 1 | -1): void {
    const flag = this.context.staging.connection.sql(
      sign > 0
        ? 'INSERT OR IGNORE INTO flagged VALUES (?, ?)'
        : 'DELETE FROM flagged WHERE rule = ? AND feature = ?',
    );
    for (const [code, tag, times] of marks) {
      if (tag !== null) this.countTag(code, tag, sign * times);
      if (code.startsWith('facet.')) continue;
      flag.run(code, featureId);
      const count = (this.counts[code] ??= { found: 0, promoted: 0 });
      count.found += sign * times;
      if (this.context.promotes(PART_OF_AXIS[axis])) count.promoted += sign * times;
    }
  }

  private countTag(code: string, tag: string, change: number): void {
    let tags = this.pendingTags.get(code);
    if (!tags) this.pendingTags.set(code, (tags = new Map<string, number>()));
    tags.set(tag, (tags.get(tag) ?? 0) + change);
    if (tags.size > MOST_PENDING_TAGS) this.flushTags();
  }
}
