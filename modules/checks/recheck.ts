import type { Cells, EditListener, Feature, MatrixRow, Sample, Staging } from '../staging/index.js';
import { nameKey } from '../words/index.js';
import { checkAll, finishCheck } from './check-all.js';
import { CheckContext, readTotals, type Totals } from './check-context.js';
import { Ledger } from './ledger.js';
import { measure, RowChecker } from './row-checker.js';
import type { Aspect } from './rule.js';

/** Past this many features, and a quarter of them all, one fresh pass is the quicker way. */
const MOST_FEATURES_ONE_BY_ONE = 500;

/** Follows one step's edits, and then checks again just what they can have affected. */
export class Recheck implements EditListener {
  private readonly totals: Totals;
  private readonly touched = new Set<number>();
  private readonly aspects = new Set<Aspect>();
  private everything = false;
  private samplesRenamed = false;

  constructor(private readonly staging: Staging) {
    this.totals = readTotals(staging);
  }

  featureChanged(before: Feature | undefined, after: Feature | undefined): void {
    const feature = after ?? before;
    if (!feature) return;
    this.touched.add(feature.id);
    this.aspects.add(`${feature.axis}-fields`);
    if (before?.inData !== after?.inData) this.aspects.add('features').add(`${feature.axis}-cells`);
  }

  cellsChanged(feature: Feature, before: Cells, after: Cells): void {
    this.touched.add(feature.id);
    this.aspects.add(`${feature.axis}-cells`);
    this.totals[feature.axis].add(feature.id, before, -1);
    this.totals[feature.axis].add(feature.id, after, 1);
  }

  sampleChanged(before: Sample | undefined, after: Sample | undefined): void {
    this.aspects.add('samples');
    // The totals have a slot for each sample. Which parts have a sample matters to no feature rule.
    if (!before || !after) this.everything = true;
    if (before?.name !== after?.name) this.samplesRenamed = true;
  }

  settingChanged(): void {
    this.aspects.add('settings');
  }

  finish(progress?: (fraction: number) => void): void {
    const { staging, touched } = this;
    if (this.samplesRenamed) for (const id of this.promotedNamesakes()) touched.add(id);
    const many = touched.size > Math.max(MOST_FEATURES_ONE_BY_ONE, staging.features.nextId() / 4);
    if (this.everything || many) {
      checkAll(staging, progress);
      return;
    }

    const context = new CheckContext(staging, this.totals);
    const ledger = new Ledger(context);
    const affected = new Set([...touched, ...this.summarise(ledger)]);
    const checker = new RowChecker(context);
    for (const stored of this.rows(affected)) {
      const row = checker.prepare(stored);
      ledger.removeFeature(row.feature.id);
      ledger.addFeature(row.feature, row.values, row.digest, checker.marks(row));
    }
    finishCheck(context, ledger, this.aspects);
  }

  /**
   * Brings the touched features' summaries up to date, so that twins can be looked up. Returns the untouched
   * features that may have gained or lost an earlier twin: the first of each group that was joined or left.
   */
  private summarise(ledger: Ledger): number[] {
    const names = new Map<string, [axis: string, key: string]>();
    const digests = new Set<number>();
    const note = (axis: string, key: string, digest: number | null | undefined): void => {
      names.set(`${axis}:${key}`, [axis, key]);
      if (typeof digest === 'number') digests.add(digest);
    };
    for (const id of this.touched) {
      const was = ledger.removeFeature(id);
      if (was) note(was.axis, was.name_key, was.digest);
    }
    for (const row of this.rows(this.touched)) {
      const { values, digest } = measure(row);
      ledger.addFeature(row.feature, values, digest, []);
      note(row.feature.axis, nameKey(row.feature.name), digest);
    }
    return [
      ...[...names.values()].flatMap((name) =>
        this.firstUntouched('feature WHERE axis = ? AND name_key = ?', name),
      ),
      ...[...digests].flatMap((digest) => this.firstUntouched('summary WHERE digest = ?', [digest])),
    ];
  }

  private firstUntouched(group: string, parameters: unknown[]): number[] {
    const members = this.staging.connection.sql<{ id: number }>(`SELECT id FROM ${group} ORDER BY id`);
    for (const { id } of members.iterate(...parameters)) if (!this.touched.has(id)) return [id];
    return [];
  }

  /** Whether a trait repeats a promoted one depends on the names of its samples. */
  private promotedNamesakes(): number[] {
    if (this.staging.bundle().kind === 'expression') return [];
    return this.staging.connection
      .sql<{ id: number }>(
        "SELECT id FROM known CROSS JOIN feature USING (axis, name_key) WHERE known.axis = 'trait'",
      )
      .all()
      .map((row) => row.id);
  }

  private *rows(ids: Iterable<number>): Generator<MatrixRow> {
    for (const id of ids) {
      const feature = this.staging.features.get(id);
      if (feature) yield { feature, cells: this.staging.cells.get(id) };
    }
  }
}
