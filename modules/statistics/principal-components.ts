export interface Component {
  /** One for each sample. The sign is arbitrary; the score furthest from zero is made positive. */
  scores: Float64Array;
  /** Its share of all variance, from 0 to 1. */
  explained: number;
}

const MOST_ROUNDS = 5000;
const SETTLED = 1e-10;
const NO_VARIANCE = 1e-12;

/** A PCA of samples. Features are added one at a time, so that only a square of samples by samples is held. */
export class PrincipalComponents {
  private readonly products: Float64Array;

  constructor(private readonly samples: number) {
    this.products = new Float64Array(samples * samples);
  }

  /** The feature is centred and not scaled, and a missing value counts as its mean. Says whether it varies. */
  add(values: Float64Array): boolean {
    const present = values.filter((value) => !Number.isNaN(value));
    if (present.every((value) => value === present[0])) return false;
    const mean = present.reduce((sum, value) => sum + value, 0) / present.length;
    const centred = values.map((value) => (Number.isNaN(value) ? 0 : value - mean));
    addOuterProduct(this.products, centred, 1);
    return true;
  }

  /**
   * Finds the leading components by power iteration, fewer if the data has fewer dimensions. It yields after each
   * round, so that a caller can do other work between them.
   */
  *solve(count: number): Generator<void, Component[]> {
    const size = this.samples;
    let total = 0;
    for (let at = 0; at < size; at++) total += this.products[at * (size + 1)] ?? 0;
    if (!(total > 0 && total < Infinity)) return [];
    const rest = this.products.map((product) => product / total);
    const components: Component[] = [];
    while (components.length < count) {
      // An irregular start, which no pattern among the samples is at right angles to.
      let axis = Float64Array.from({ length: size }, (_, at) => Math.sin((at + 1) ** 2 + components.length));
      let explained = 0;
      for (let round = 0, moved = Infinity; round < MOST_ROUNDS && moved > SETTLED; round++) {
        const from = axis;
        const image = from.map((_, row) => dot(rest.subarray(row * size, (row + 1) * size), from));
        const length = Math.sqrt(dot(image, image));
        if (length < NO_VARIANCE) return components;
        axis = image.map((value) => value / length);
        moved = axis.reduce((most, value, at) => Math.max(most, Math.abs(value - (from[at] ?? 0))), 0);
        explained = length;
        yield;
      }
      addOuterProduct(rest, axis, -explained);
      const furthest = axis.reduce((found, value) => (Math.abs(value) > Math.abs(found) ? value : found));
      const scale = Math.sign(furthest) * Math.sqrt(explained * total);
      components.push({ scores: axis.map((value) => value * scale), explained });
    }
    return components;
  }
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += (a[at] ?? 0) * (b[at] ?? 0);
  return sum;
}

function addOuterProduct(square: Float64Array, vector: Float64Array, weight: number): void {
  for (let row = 0, at = 0; row < vector.length; row++) {
    const factor = weight * (vector[row] ?? 0);
    for (let column = 0; column < vector.length; column++, at++)
      square[at] = (square[at] ?? 0) + factor * (vector[column] ?? 0);
  }
}
