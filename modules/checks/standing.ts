import type { Severity } from '../formats/index.js';
import type { Acknowledgement, Counts, Staging } from '../staging/index.js';
import { readTotals } from './check-context.js';
import { checkState } from './check-state.js';
import { explainedRules } from './explained.js';
import type { Rule } from './rule.js';
import { RULES } from './rules/index.js';

export interface FiredRule {
  rule: Rule;
  severity: Severity;
  count: number;
  /** How many of them are in a part that is to be promoted. */
  promoted: number;
  acknowledgement: Acknowledgement | undefined;
}

/** A submission in a few numbers. It leaves out acknowledged warnings, and parts that are not to be promoted. */
export interface Standing {
  counts: Counts;
  errors: number;
  warnings: number;
}

/** A part that is not to be promoted cannot block, so its issues are one degree milder. */
const MILDER: Record<Severity, Severity> = { error: 'warning', warning: 'note', note: 'note' };
const SEVERITY_ORDER: readonly Severity[] = ['error', 'warning', 'note'];

/** The rules that found something, the most severe first, without those that another finding explains. */
export function firedRules(staging: Staging): FiredRule[] {
  const counts = checkState(staging).get('ruleCounts') ?? {};
  const acknowledgements = staging.settings.get('acknowledgements') ?? [];
  const explained = explainedRules(staging);
  const fired = RULES.flatMap((rule): FiredRule[] => {
    const count = counts[rule.code];
    if (!count || explained.has(rule.code)) return [];
    const severity = count.promoted > 0 ? rule.severity : MILDER[rule.severity];
    const acknowledgement = acknowledgements.find(
      (each) => each.rule === rule.code && severity === 'warning' && count.found <= (each.count ?? Infinity),
    );
    return [{ rule, severity, count: count.found, promoted: count.promoted, acknowledgement }];
  });
  return fired.sort((a, b) => SEVERITY_ORDER.indexOf(a.severity) - SEVERITY_ORDER.indexOf(b.severity));
}

export function totals(staging: Staging): Counts & { standardErrors: number; sampleSizes: number } {
  const { trait, marker } = readTotals(staging);
  const individuals = staging.samples.all().filter((sample) => !sample.founder);
  const sum = (bySample: Int32Array): number =>
    individuals.reduce((total, { id }) => total + (bySample[id] ?? 0), 0);
  const onlySamples = staging.bundle().kind === 'samples';
  return {
    samples: individuals.filter(({ parts }) => onlySamples || parts.some((part) => part !== 'samples'))
      .length,
    traits: trait.features,
    values: sum(trait.present),
    markers: marker.features,
    calls: sum(marker.present) + sum(marker.unread),
    standardErrors: trait.standardErrors,
    sampleSizes: trait.sampleSizes,
  };
}

export function standing(staging: Staging): Standing {
  const { standardErrors, sampleSizes, ...counts } = totals(staging);
  let [errors, warnings] = [0, 0];
  for (const fired of firedRules(staging)) {
    if (fired.severity === 'error') errors += fired.promoted;
    if (fired.severity === 'warning' && !fired.acknowledgement) warnings += fired.promoted;
  }
  return { counts, errors, warnings };
}
