const DENSITY_AT_ZERO = 1 / Math.sqrt(2 * Math.PI);

/** The z below which a share `p` of a standard normal lies. Good to 1e-9 for p from 1e-7 to 1 − 1e-7. */
export function normalQuantile(p: number): number {
  if (!(p > 0 && p < 1)) return NaN;
  // Newton's method: from zero it closes in from one side, since the curve bends one way on each half.
  let z = 0;
  for (let round = 0; round < 50; round++) {
    const step = (p - 0.5) / (DENSITY_AT_ZERO * Math.exp((-z * z) / 2)) - areaOverDensity(z);
    z += step;
    if (Math.abs(step) < 1e-9) break;
  }
  return z;
}

/** The area from 0 to z over the density at z, by its series z + z³/3 + z⁵/(3·5) + … */
function areaOverDensity(z: number): number {
  let sum = 0;
  for (
    let term = z, odd = 3;
    Math.abs(term) > Math.abs(sum) * Number.EPSILON;
    term *= (z * z) / odd, odd += 2
  )
    sum += term;
  return sum;
}

/** Where the value of this rank, from 1, is expected among `n` normal ones; the positions are those of R's qqnorm. */
export function normalScore(rank: number, n: number): number {
  const offset = n <= 10 ? 3 / 8 : 1 / 2;
  return normalQuantile((rank - offset) / (n + 1 - 2 * offset));
}
