import { AXES, type Staging } from '../staging/index.js';
import { nameKey } from '../words/index.js';
import { AxisTotals } from './axis-totals.js';
import { CheckContext } from './check-context.js';
import { checkState } from './check-state.js';
import { Ledger } from './ledger.js';
import { isRunning, RowChecker, type Twins } from './row-checker.js';
import { type Aspect, isFeatureRule } from './rule.js';
import { RULES } from './rules/index.js';

/** For one pass over the features in order, in which a query for each would cost more than all the rules. */
function twinsInOnePass(staging: Staging): Twins {
  const repeated = staging.connection
    .sql<{ axis: string; name_key: string; id: number }>(
      'SELECT axis, name_key, min(id) AS id FROM feature GROUP BY axis, name_key HAVING count(*) > 1',
    )
    .all();
  const firstNamed = new Map(repeated.map((row) => [`${row.axis}:${row.name_key}`, row.id]));
  const firstWithDigest = new Map<number, number>();
  return {
    namesake({ axis, name, id }) {
      const first = firstNamed.size > 0 ? firstNamed.get(`${axis}:${nameKey(name)}`) : undefined;
      return first === id ? undefined : first;
    },
    twin(id, digest) {
      const first = firstWithDigest.get(digest);
      if (first === undefined) firstWithDigest.set(digest, id);
      return first;
    },
  };
}

/** Runs the submission rules that read one of the changed aspects, or all of them, and saves the ledger. */
export function finishCheck(context: CheckContext, ledger: Ledger, changed?: ReadonlySet<Aspect>): void {
  ledger.flushTags();
  for (const rule of RULES) {
    if (isFeatureRule(rule) || !isRunning(rule, context)) continue;
    if (!changed || rule.reads.some((aspect) => changed.has(aspect))) ledger.run(rule);
  }
  ledger.save();
}

/** Runs every rule afresh. */
export function checkAll(staging: Staging, progress?: (fraction: number) => void): void {
  staging.transaction(() => {
    staging.connection.db.exec(
      'DELETE FROM summary; DELETE FROM flagged; DELETE FROM finding; DELETE FROM tally',
    );
    checkState(staging).set('ruleCounts', undefined);
    const slots = (staging.samples.all().at(-1)?.id ?? -1) + 1;
    const context = new CheckContext(staging, {
      trait: new AxisTotals(slots),
      marker: new AxisTotals(slots),
    });
    const checker = new RowChecker(context, twinsInOnePass(staging));
    const ledger = new Ledger(context);
    const features = staging.features.nextId();
    let done = 0;
    for (const axis of AXES) {
      for (const stored of staging.rows(axis)) {
        const row = checker.prepare(stored);
        context.totals[axis].add(row.feature.id, row.cells, 1);
        ledger.addFeature(row.feature, row.values, row.digest, checker.marks(row));
        if (++done % 2000 === 0) progress?.(done / features);
      }
    }
    finishCheck(context, ledger);
  });
}
