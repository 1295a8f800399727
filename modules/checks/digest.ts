const number = new Float64Array(1);
const words = new Int32Array(number.buffer);

function avalanche(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  word = Math.imul(word ^ (word >>> 15), 0x846ca68b);
  return word ^ (word >>> 16);
}

/**
 * Two 32-bit sums of hashed (position, number) pairs for each of several rows or columns. Being sums,
 * they follow a change to one cell without the others being read.
 */
export class Digests {
  readonly sums: Int32Array;

  constructor(size: number) {
    this.sums = new Int32Array(size * 2);
  }

  add(index: number, position: number, value: number, sign: 1 | -1): void {
    number[0] = value;
    const [low, high] = [words[0] ?? 0, words[1] ?? 0];
    const first = avalanche(avalanche(high + Math.imul(position + 1, 0x9e3779b1)) ^ low);
    const second = avalanche(avalanche(low + Math.imul(position + 1, 0x85ebca77)) ^ high);
    this.sums[index * 2] = (this.sums[index * 2] ?? 0) + sign * first;
    this.sums[index * 2 + 1] = (this.sums[index * 2 + 1] ?? 0) + sign * second;
  }

  /** 53 bits, so that it is exact as a number. */
  get(index: number): number {
    return ((this.sums[index * 2] ?? 0) >>> 11) * 2 ** 32 + ((this.sums[index * 2 + 1] ?? 0) >>> 0);
  }
}

const row = new Digests(1);

export function digestOfRow(numbers: Float64Array): number {
  row.sums.fill(0);
  for (let at = 0; at < numbers.length; at++) {
    const value = numbers[at] ?? NaN;
    if (!Number.isNaN(value)) row.add(0, at, value, 1);
  }
  return row.get(0);
}
