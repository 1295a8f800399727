import { Distribution } from '../statistics/index.js';
import type { CheckedRow } from './rule.js';

/** Numbers that programs and people write for "no value". */
const SENTINELS = new Set(
  [9, 99, 999, 9999, 99_999, 999_999, 99.9, 999.9, 9999.9].flatMap((number) =>
    number > 9 ? [number, -number] : [-number],
  ),
);
const FEWEST_FOR_OUTLIERS = 8;
/** In interquartile ranges beyond a quartile. Tukey's "far out" is 3, which skewed traits pass all the time. */
const FAR = 5;
const FAR_IN_LOGARITHMS = 3;

export interface Oddities {
  sentinels: number[];
  outliers: number[];
  /** The values that are neither. */
  usual: Distribution;
}

function without(values: Distribution, numbers: readonly number[]): Distribution {
  return numbers.length === 0
    ? values
    : new Distribution(values.sorted.filter((number) => !numbers.includes(number)));
}

/** A sentinel is a value of the right form that the other values make implausible. */
export function findSentinels(values: Distribution): number[] {
  if (!SENTINELS.has(values.min) && !SENTINELS.has(values.max)) return [];
  const candidates = [...new Set(values.sorted.filter((number) => SENTINELS.has(number)))];
  const { count, min, max } = without(values, candidates);
  if (count < 2) return [];
  const reach = 2 * Math.max(max - min, Math.abs(min), Math.abs(max));
  return candidates.filter((number) =>
    number < 0 ? min >= 0 || min - number > reach : number - max > reach,
  );
}

/** Shows for most traits, in one pass and without sorting, that the fences lie outside all the values. */
function isPlainlyCompact({ numbers, count, mean, sd, min, max }: Distribution): boolean {
  const [low, high] = [mean - sd / 3, mean + sd / 3];
  const reach = FAR * (high - low);
  if (max > high + reach || min < low - reach || (min >= 0 && min < low / 5)) return false;
  let [below, above] = [0, 0];
  for (let at = 0; at < numbers.length; at++) {
    const number = numbers[at] ?? NaN;
    below += Number(number <= low);
    above += Number(number >= high);
  }
  return Math.min(below, above) > count / 4 + 1;
}

/** Values far beyond the quartiles, and parted from all the others by a gap wider than those others' range. */
function findOutliers(values: Distribution): number[] {
  const { count, min, max } = values;
  if (count < FEWEST_FOR_OUTLIERS || min === max || isPlainlyCompact(values)) return [];
  const [low, high] = [values.quantile(0.25), values.quantile(0.75)];
  const spread = high - low;
  if (spread === 0) return [];
  // Sizes and amounts vary by factors, so a long upper tail is usual and a tenth of the usual is not.
  const factor = low > 0 && min >= 0 ? high / low : undefined;
  const ceiling = Math.max(high + FAR * spread, factor ? high * factor ** FAR_IN_LOGARITHMS : -Infinity);
  const floor = Math.max(low - FAR * spread, factor ? Math.min(low / factor ** FAR, low / 5) : -Infinity);
  if (min >= floor && max <= ceiling) return [];

  const { sorted } = values;
  const at = (index: number): number => sorted[index] ?? NaN;
  let [first, last] = [
    sorted.findIndex((number) => number >= floor),
    sorted.findLastIndex((number) => number <= ceiling),
  ];
  while (last + 1 < count && at(last + 1) - at(last) <= at(last) - at(first)) last++;
  const byFactor = (): boolean =>
    at(first - 1) > 0 && at(first) / at(first - 1) > Math.max(3, at(last) / at(first));
  while (first > 0 && at(first) - at(first - 1) <= at(last) - at(first) && !byFactor()) first--;
  const outliers = [...sorted.subarray(0, first), ...sorted.subarray(last + 1)];
  // More than a few are a second group of samples, and no slip.
  return outliers.length <= Math.max(2, count / 10) ? outliers : [];
}

let latest: { values: Distribution; oddities: Oddities } | undefined;

/** Several rules ask this of the same row in turn. */
export function odditiesOf({ values }: Pick<CheckedRow, 'values'>): Oddities {
  if (latest?.values !== values) {
    const sentinels = findSentinels(values);
    const measured = without(values, sentinels);
    const outliers = findOutliers(measured);
    latest = { values, oddities: { sentinels, outliers, usual: without(measured, outliers) } };
  }
  return latest.oddities;
}

/** What an outlier was before its decimal point slipped, if just one place for the point fits the others. */
export function unslipped(outlier: number, { min, max, mean }: Distribution): number | undefined {
  // Among values that differ severalfold, some place for the point nearly always fits.
  if (!(max / min > 1 / 5 && max / min < 5)) return undefined;
  const margin = Math.min((max - min) / 2, Math.abs(mean) * 0.15);
  // Shifting the exponent in the text avoids a product like 21.400000000000002.
  const [digits, exponent] = outlier.toExponential().split('e');
  const fitting = [-3, -2, -1, 1, 2, 3]
    .map((places) => Number(`${digits}e${Number(exponent) + places}`))
    .filter((number) => number >= min - margin && number <= max + margin);
  return fitting.length === 1 ? fitting[0] : undefined;
}

/** Skewness and excess kurtosis, which are both 0 for a normal distribution. */
export function shapeOf({ numbers, mean, count }: Distribution): { skewness: number; kurtosis: number } {
  let [second, third, fourth] = [0, 0, 0];
  for (let at = 0; at < numbers.length; at++) {
    const deviation = (numbers[at] ?? NaN) - mean;
    if (Number.isNaN(deviation)) continue;
    const square = deviation * deviation;
    second += square;
    third += square * deviation;
    fourth += square * square;
  }
  const variance = second / count;
  return { skewness: third / count / variance ** 1.5, kurtosis: fourth / count / variance ** 2 - 3 };
}
