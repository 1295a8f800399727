import { type Feature, referenceToFeature } from '../../staging/index.js';
import { Distribution } from '../../statistics/index.js';
import { counted, quoted } from '../../words/index.js';
import type { CheckContext } from '../check-context.js';
import { findSentinels, odditiesOf, shapeOf, unslipped } from '../oddities.js';
import type { FeatureRule, Rule, Suggestion } from '../rule.js';
import { hasPhenotypes } from './conditions.js';
import { MOST_NAMED, referencesTo } from './subjects.js';

const SLIPPED = 'slipped';
const LOG_NORMAL = 'log-normal';
const MOST_SLIPS_OFFERED = 10;
const FEWEST_FOR_SHAPE = 20;
/** Fewer distinct values than this are scores or classes, which nobody expects to be normal. */
const FEWEST_LEVELS = 8;

function short(number: number): number {
  return Number(number.toPrecision(4));
}

const sentinel: FeatureRule = {
  code: 'value.sentinel',
  axis: 'trait',
  severity: 'warning',
  title: 'Numbers that look like codes for “no value”',
  unit: 'cell',
  advice: 'If the number stands for a missing value, make it missing: it would be analysed as a measurement.',
  check: ({ feature, values, cells }) =>
    findSentinels(values).map((code) => ({
      tag: String(code),
      sampleIds: cells.value.where((number) => number === code),
      explain: () => `${code} lies apart from the other values of ${quoted(feature.name)}.`,
    })),
  // The traits are named, because the same number may be a measurement in another.
  suggest: (found, context) =>
    found.tags.map(({ tag }) => {
      const traits = referencesTo(found.features(MOST_NAMED, tag), context);
      return {
        label: `Treat ${tag} as missing in ${counted(traits.length, 'trait')}`,
        fixes: [{ type: 'map-number', from: Number(tag), to: null, traits }],
      };
    }),
};

/** One for each cell: only the person who has the records can tell which were slips. */
function mendSlips(feature: Feature, context: CheckContext): Suggestion[] {
  const { value } = context.staging.cells.get(feature.id);
  const { outliers, usual } = odditiesOf({ values: new Distribution(value.numbers) });
  const trait = referenceToFeature(context.staging, feature);
  return value
    .where((number) => outliers.includes(number))
    .flatMap((id) => {
      const mended = unslipped(value.number(id), usual);
      if (mended === undefined) return [];
      return {
        label: `Change ${value.number(id)} to ${mended} (${quoted(feature.name)} of ${quoted(context.sampleName(id))})`,
        fixes: [{ type: 'set-value', trait, sample: context.sampleReference(id), value: mended }],
      };
    });
}

const outlier: FeatureRule = {
  code: 'value.outlier',
  axis: 'trait',
  severity: 'warning',
  title: 'Values far from all the others',
  unit: 'cell',
  advice: 'Compare each with your records. Correct it, or acknowledge that it is real.',
  applies: hasPhenotypes,
  check(row) {
    const { outliers, usual } = odditiesOf(row);
    return [...new Set(outliers)].map((far) => {
      const mended = unslipped(far, usual);
      return {
        tag: mended === undefined ? undefined : SLIPPED,
        sampleIds: row.cells.value.where((number) => number === far),
        explain: () =>
          `${far} is far from the other values of ${quoted(row.feature.name)}, which run from ${short(usual.min)} to ${short(usual.max)}.` +
          (mended === undefined ? '' : ` A slipped decimal point would explain it: ${mended} fits.`),
      };
    });
  },
  suggest: (found, context) =>
    found.features(MOST_SLIPS_OFFERED, SLIPPED).flatMap((feature) => mendSlips(feature, context)),
};

function departure(values: Distribution): string | undefined {
  const { skewness, kurtosis } = shapeOf(values);
  if (Math.abs(skewness) > 2)
    return `has a long tail of ${skewness > 0 ? 'high' : 'low'} values (skewness ${skewness.toFixed(1)})`;
  if (kurtosis > 7) return `has very heavy tails (excess kurtosis ${kurtosis.toFixed(1)})`;
  return kurtosis < -1.7 ? 'falls into two separate groups' : undefined;
}

const notNormal: FeatureRule = {
  code: 'trait.not-normal',
  axis: 'trait',
  severity: 'warning',
  title: 'Traits far from a normal distribution',
  unit: 'trait',
  advice: 'Mapping assumes roughly normal values. Consider a transformation, or acknowledge the shape.',
  applies: hasPhenotypes,
  check(row) {
    // A stray value has its own warning, and is no reason to transform a trait.
    const { usual } = odditiesOf(row);
    const fault = usual.count >= FEWEST_FOR_SHAPE ? departure(usual) : undefined;
    if (fault === undefined || new Set(usual.sorted).size < FEWEST_LEVELS) return undefined;
    const logHelps =
      row.values.min > 0 && departure(new Distribution(row.values.sorted.map(Math.log2))) === undefined;
    return {
      tag: logHelps ? LOG_NORMAL : undefined,
      explain: () =>
        `${quoted(row.feature.name)} ${fault}.${logHelps ? ' Its logarithms are closer to normal.' : ''}`,
    };
  },
  suggest(found, context) {
    const traits = referencesTo(found.features(MOST_NAMED, LOG_NORMAL), context);
    const label = `Take log2 of the ${counted(traits.length, 'trait')} that it brings closer to normal`;
    return traits.length > 0
      ? [{ label, fixes: [{ type: 'transform-traits', traits, operation: 'log2' }] }]
      : [];
  },
};

export const distributionRules: Rule[] = [sentinel, outlier, notNormal];
