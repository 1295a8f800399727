import { type Correlation, pearson } from './correlation.js';

const PAIRS_BETWEEN_LOOKS = 6;
/** Rounding must not turn away a pair that is on the threshold. */
const SLACK = 1e-6;

/** A vector made ready for comparing with very many others, of which only the almost collinear matter. */
export class ScreenedVector {
  readonly count: number;
  /** A bit for each value that is present. */
  private readonly present: Int32Array;
  /** Centred, and scaled so that the squares add up to 1. */
  private readonly scaled: Float64Array;

  constructor(readonly values: Float64Array) {
    this.present = new Int32Array(Math.ceil(values.length / 32));
    let [count, sum, squares] = [0, 0, 0];
    values.forEach((value, at) => {
      if (Number.isNaN(value)) return;
      this.present[at >> 5] = (this.present[at >> 5] ?? 0) | (1 << (at & 31));
      count++;
      sum += value;
    });
    for (const value of values) if (!Number.isNaN(value)) squares += (value - sum / count) ** 2;
    this.count = count;
    this.scaled = values.map((value) => (value - sum / count) / Math.sqrt(squares));
  }

  /** Pearson's correlation, if it is at least `leastR` in size over at least `leastN` pairs. */
  correlationAbove(other: ScreenedVector, leastR: number, leastN: number): Correlation | undefined {
    if (!this.mayReach(other, leastR, leastN)) return undefined;
    const found = pearson(this.values, other.values);
    return Math.abs(found.r) >= leastR ? found : undefined;
  }

  /**
   * A line through all pairs leaves at most 1 − r² of either side's squares, and the best line through some of them
   * leaves no more. So the first few pairs rule out most vectors, and never one that reaches `leastR`.
   */
  private mayReach(other: ScreenedVector, leastR: number, leastN: number): boolean {
    const allowed = 1 - leastR * leastR + SLACK;
    let n = 0;
    let x = 0;
    let y = 0;
    let xx = 0;
    let yy = 0;
    let xy = 0;
    for (let word = 0; word < this.present.length; word++) {
      for (let bits = (this.present[word] ?? 0) & (other.present[word] ?? 0); bits !== 0; bits &= bits - 1) {
        const at = word * 32 + 31 - Math.clz32(bits & -bits);
        const a = this.scaled[at] ?? NaN;
        const b = other.scaled[at] ?? NaN;
        x += a;
        y += b;
        xx += a * a;
        yy += b * b;
        xy += a * b;
        if (++n % PAIRS_BETWEEN_LOOKS !== 0) continue;
        const spreadX = xx - (x * x) / n;
        const spreadY = yy - (y * y) / n;
        const unexplained = spreadX * spreadY - (xy - (x * y) / n) ** 2;
        if (unexplained > allowed * Math.min(spreadX, spreadY) + SLACK * SLACK) return false;
      }
    }
    return n >= leastN;
  }
}
