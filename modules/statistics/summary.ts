import { Distribution } from './distribution.js';

/** A figure that the values are too few to give is NaN. */
export interface Summary {
  n: number;
  mean: number;
  /** With n − 1 in the denominator. */
  sd: number;
  /** Of the mean. */
  se: number;
  min: number;
  q1: number;
  median: number;
  q3: number;
  max: number;
}

/** For figures that are shown: it keeps the digits of very large and very small values, which costs a sort. */
export function summarise(values: Float64Array): Summary {
  const distribution = new Distribution(values);
  const { sorted, count: n } = distribution;
  const [min, median, max] = [distribution.quantile(0), distribution.quantile(0.5), distribution.quantile(1)];
  const mean = median + sorted.reduce((sum, value) => sum + (value - median), 0) / n;
  const scale = max - min || 1;
  const squares = sorted.reduce((sum, value) => sum + ((value - mean) / scale) ** 2, 0);
  const sd = n > 1 ? scale * Math.sqrt(squares / (n - 1)) : NaN;
  return {
    n,
    mean,
    sd,
    se: sd / Math.sqrt(n),
    min,
    q1: distribution.quantile(0.25),
    median,
    q3: distribution.quantile(0.75),
    max,
  };
}
