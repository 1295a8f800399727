import type { Sample } from '../../staging/index.js';
import { Distribution, pearson } from '../../statistics/index.js';
import { quoted } from '../../words/index.js';
import type { CheckContext } from '../check-context.js';
import type { Rule, SubmissionRule } from '../rule.js';
import { spreadTraits } from '../spread-rows.js';
import type { Target } from '../target.js';
import { hasExpressionSes, isExpression } from './conditions.js';
import { dropSamples, measuredSamples } from './subjects.js';

/** No instrument counts to 2 to the power of this. */
const LARGEST_LOG2 = 32;
const FEWEST_VALUES = 10;
/** It takes this many to say that a bounded, symmetric spread is no accident. */
const FEWEST_VALUES_FOR_A_SHAPE = 200;
const FEWEST_SAMPLES = 4;
const FEWEST_PROBE_SETS = 20;

const datasetRule = { part: 'traits', unit: 'case', reads: ['trait-cells'], applies: isExpression } as const;

function pooled(context: CheckContext, layer: 'value' | 'se'): Float64Array {
  const vectors = context.once(spreadTraits).map((cells) => cells[layer].numbers);
  const numbers = new Float64Array(vectors.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const vector of vectors) {
    numbers.set(vector, at);
    at += vector.length;
  }
  return numbers;
}

function averages(context: CheckContext): Distribution {
  return new Distribution(pooled(context, 'value'));
}

function looksLinear(values: Distribution): boolean {
  return values.max > LARGEST_LOG2 && values.quantile(0.98) > LARGEST_LOG2;
}

/** What the values look like instead, if they do not look like the scale. */
function misfit(scale: NonNullable<Target['scale']>, values: Distribution): string | undefined {
  const { count, mean, sd, min, max } = values;
  const shaped = count >= FEWEST_VALUES_FOR_A_SHAPE;
  if (scale === 'z-score') {
    return Math.abs(mean) > 1 || sd > 3 ? 'z-scores would have a mean near 0 and a spread near 1' : undefined;
  }
  if (shaped && Math.abs(mean) < 0.05 && Math.abs(sd - 1) < 0.1) return 'they look like z-scores';
  if (scale === 'log2') return looksLinear(values) ? 'they look linear' : undefined;
  return shaped && max < 25 && min > -10 && values.quantile(0.5) > 3
    ? 'they look like logarithms'
    : undefined;
}

function rounded(number: number): number {
  return Number(number.toPrecision(3));
}

const scaleMismatch: SubmissionRule = {
  ...datasetRule,
  code: 'expression.scale-mismatch',
  severity: 'warning',
  title: 'The values do not look like their scale',
  advice: 'Choose the right scale in the submission’s details, or upload values on this one.',
  *find(context) {
    const [values, scale] = [context.once(averages), context.target?.scale];
    const fault = values.count < FEWEST_VALUES ? undefined : misfit(scale ?? 'log2', values);
    if (!fault) return;
    const declared = scale
      ? `The scale is declared as ${scale}`
      : 'No scale is declared, so the values will be stored as log2';
    const [min, max, mean] = [rounded(values.min), rounded(values.max), rounded(values.mean)];
    const message = `${declared}, but those examined run from ${min} to ${max} with a mean of ${mean}: ${fault}.`;
    yield { file: context.fileOf('pheno'), message };
  },
};

/** `NaN` if too few probe sets have both. A sample that does not vary resembles no other. */
function correlation(xs: Float64Array, ys: Float64Array): number {
  const { r, n } = pearson(xs, ys);
  return n < FEWEST_PROBE_SETS ? NaN : r || 0;
}

/** Each sample's values, and how they correlate with the mean of all the other samples. */
function profiles(context: CheckContext): { sample: Sample; values: Float64Array; r: number }[] {
  const rows = context.once(spreadTraits);
  // On a linear scale a few bright probe sets would decide everything.
  const linear = looksLinear(context.once(averages));
  const [sums, counts] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  const columns = context.once(measuredSamples).map((sample) => {
    const values = new Float64Array(rows.length);
    rows.forEach(({ value }, at) => {
      const number = (values[at] = linear ? Math.asinh(value.number(sample.id)) : value.number(sample.id));
      if (Number.isNaN(number)) return;
      sums[at] = (sums[at] ?? 0) + number;
      counts[at] = (counts[at] ?? 0) + 1;
    });
    return { sample, values };
  });
  return columns.map(({ sample, values }) => {
    const others = values.map((own, at) => ((sums[at] ?? 0) - own) / ((counts[at] ?? 0) - 1));
    return { sample, values, r: correlation(values, others) };
  });
}

const poorCorrelation: SubmissionRule = {
  ...datasetRule,
  code: 'expression.sample-uncorrelated',
  severity: 'warning',
  title: 'Samples that correlate poorly with all others',
  unit: 'sample',
  advice:
    'The array may have failed, be of another tissue, or have had its column sorted alone. Check it, or drop it.',
  reads: ['trait-cells', 'samples'],
  skipped(context) {
    if (context.target?.scale === 'z-score')
      return 'Samples do not correlate once each probe set is standardised.';
    return context.once(measuredSamples).length < FEWEST_SAMPLES
      ? `It needs at least ${FEWEST_SAMPLES} samples.`
      : undefined;
  },
  *find(context) {
    const all = profiles(context);
    const typical = new Distribution(Float64Array.from(all, ({ r }) => r)).quantile(0.5);
    if (!(typical >= 0.7)) return;
    const lowest = typical - Math.max(0.1, 2 * (1 - typical));
    const suspects = all.filter(({ r }) => r < lowest);
    for (const { sample, values, r } of suspects) {
      // Those that resemble each other are a group, such as a second tissue.
      if (suspects.some((other) => other.sample !== sample && correlation(values, other.values) >= lowest))
        continue;
      yield {
        sampleId: sample.id,
        message: `${quoted(sample.name)} correlates with the others at ${r.toFixed(2)}, where ${typical.toFixed(2)} is typical.`,
        suggestions: [dropSamples(`Drop ${sample.name}`, [sample.id], context)],
      };
    }
  },
};

function fewDecimals(layer: 'value' | 'se', name: string, what: string, decimals: number): SubmissionRule {
  const factor = 10 ** (decimals - 1);
  return {
    ...datasetRule,
    code: `expression.${name}-rounded`,
    severity: 'note',
    title: `The ${what} have fewer than ${decimals} decimals`,
    advice: `GeneNetwork asks for at least ${decimals}. If they were rounded on export, export them again.`,
    applies: layer === 'se' ? hasExpressionSes : isExpression,
    *find(context) {
      let [count, precise] = [0, 0];
      for (const number of pooled(context, layer)) {
        if (Number.isNaN(number) || number === 0) continue;
        count++;
        if (Math.round(number * factor) / factor !== number) precise++;
      }
      // Trailing zeros are lost in reading, so one number in ten seems a decimal short by chance.
      if (count < 4 || precise >= count / 4) return;
      const message = `${precise === 0 ? 'None' : 'Few'} of the ${what} examined have ${decimals} decimals or more.`;
      yield { file: context.fileOf(layer === 'se' ? 'phenose' : 'pheno'), message };
    },
  };
}

export const expressionRules: Rule[] = [
  scaleMismatch,
  poorCorrelation,
  fewDecimals('value', 'averages', 'averages', 3),
  fewDecimals('se', 'se', 'standard errors', 6),
];
