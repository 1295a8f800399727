/** The numbers of one vector, measured in two quick passes, and sorted only if that is asked for. */
export class Distribution {
  readonly count: number;
  readonly mean: number;
  /** The sample standard deviation; `NaN` for fewer than two numbers. */
  readonly sd: number;
  readonly min: number;
  readonly max: number;
  private sortedNumbers: Float64Array | undefined;

  /** `NaN` stands for a missing value. */
  constructor(readonly numbers: Float64Array) {
    let [count, sum, min, max] = [0, 0, Infinity, -Infinity];
    for (let at = 0; at < numbers.length; at++) {
      const number = numbers[at] ?? NaN;
      if (Number.isNaN(number)) continue;
      count++;
      sum += number;
      if (number < min) min = number;
      if (number > max) max = number;
    }
    const mean = sum / count;
    let squares = 0;
    for (let at = 0; at < numbers.length; at++) {
      const deviation = (numbers[at] ?? NaN) - mean;
      if (!Number.isNaN(deviation)) squares += deviation * deviation;
    }
    this.count = count;
    this.mean = mean;
    this.sd = count > 1 ? Math.sqrt(squares / (count - 1)) : NaN;
    this.min = min;
    this.max = max;
  }

  get sorted(): Float64Array {
    // A typed array sorts NaN last.
    return (this.sortedNumbers ??= this.numbers.slice().sort().subarray(0, this.count));
  }

  /** Interpolated, as R's default is. */
  quantile(probability: number): number {
    const at = (this.count - 1) * probability;
    const below = this.sorted[Math.floor(at)] ?? NaN;
    return below + (at % 1) * ((this.sorted[Math.ceil(at)] ?? NaN) - below);
  }
}
