export interface Correlation {
  /** NaN with fewer than two pairs, or if either side does not vary over them. */
  r: number;
  /** The pairs in which both values are present. */
  n: number;
}

/** Over the pairs in which neither value is NaN. */
export function pearson(x: Float64Array, y: Float64Array): Correlation {
  if (x.length !== y.length) throw new RangeError('Vectors must be of one length to be correlated.');
  // Measuring from the first pair keeps the digits of values far from zero, and makes a constant exactly zero.
  let [n, originX, originY, sumX, sumY, reachX, reachY] = [0, 0, 0, 0, 0, 0, 0];
  for (let at = 0; at < x.length; at++) {
    const a = x[at] ?? NaN;
    const b = y[at] ?? NaN;
    if (Number.isNaN(a) || Number.isNaN(b)) continue;
    if (n++ === 0) [originX, originY] = [a, b];
    sumX += a - originX;
    sumY += b - originY;
    reachX = Math.max(reachX, Math.abs(a - originX));
    reachY = Math.max(reachY, Math.abs(b - originY));
  }
  if (reachX === 0 || reachY === 0) return { r: NaN, n };

  const [meanX, meanY] = [sumX / n, sumY / n];
  let [xx, yy, xy] = [0, 0, 0];
  for (let at = 0; at < x.length; at++) {
    // Scaled, so that the squares of very large or very small values stay within range.
    const a = ((x[at] ?? NaN) - originX - meanX) / reachX;
    const b = ((y[at] ?? NaN) - originY - meanY) / reachY;
    if (Number.isNaN(a) || Number.isNaN(b)) continue;
    xx += a * a;
    yy += b * b;
    xy += a * b;
  }
  return { r: Math.max(-1, Math.min(1, xy / Math.sqrt(xx * yy))), n };
}

/** Ranks are taken among the complete pairs alone, and ties share the mean of their ranks. */
export function spearman(x: Float64Array, y: Float64Array): Correlation {
  if (x.length !== y.length) throw new RangeError('Vectors must be of one length to be correlated.');
  const isPaired = (_: number, at: number): boolean => !Number.isNaN(x[at]) && !Number.isNaN(y[at]);
  return pearson(ranks(x.filter(isPaired)), ranks(y.filter(isPaired)));
}

function ranks(values: Float64Array): Float64Array {
  const sorted = values.slice().sort();
  return values.map((value) => (countBelow(sorted, value, false) + countBelow(sorted, value, true) + 1) / 2);
}

function countBelow(sorted: Float64Array, value: number, orEqual: boolean): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    const found = sorted[middle] ?? NaN;
    if (found < value || (orEqual && found === value)) low = middle + 1;
    else high = middle;
  }
  return low;
}
