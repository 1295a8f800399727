import { describe, expect, it } from '@jest/globals';
import { seededRandom } from '../../test/support/made-up.js';
import {
  evenly,
  histogram,
  normalQuantile,
  normalScore,
  pearson,
  PrincipalComponents,
  ScreenedVector,
  spearman,
  summarise,
} from './index.js';

// The expected values are from SciPy 1.17.1 (pearsonr, spearmanr, sem, norm.ppf) and NumPy 2.4.6 (std, quantile, linalg.svd).
const vector = (...values: number[]) => Float64Array.from(values);
const near = (value: number, digits = 12) => expect.closeTo(value, digits);

describe('Correlation', () => {
  it.each([
    [
      'plain values',
      [2.1, 3.4, 1.9, 5.6, 4.4, 7.3, 6.1],
      [10, 12.5, 11, 19, 14, 18.5, 21],
      0.9222202281641382,
      0.8571428571428573,
      7,
    ],
    [
      'ties and zeros',
      [1, 2, 2, 3, 3, 3, 0, 5],
      [2, 1, 4, 4, 4, 7, 0, 7],
      0.8569132058980341,
      0.8734177215189874,
      8,
    ],
    [
      'gaps on both sides',
      [1, NaN, 3, 4, 9, 6, 2.5, 8],
      [5, 2, NaN, 1, 0, 3, 8, NaN],
      -0.7359377902836205,
      -0.8,
      5,
    ],
    ['values far from zero', [1e9 + 0.25, 1e9 + 0.5, 1e9 + 1, 1e9 + 0.75], [1, 3, 4, 2], 0.8, 0.8, 4],
    [
      'values whose squares are out of range',
      [1e200, 3e200, 2e200, 7e200],
      [4e-200, 1e-200, 2e-200, 0],
      -0.8720166746656903,
      -1,
      4,
    ],
  ])('agrees with SciPy on %s', (_, x, y, r, rho, n) => {
    expect(pearson(vector(...x), vector(...y))).toEqual({ r: near(r), n });
    expect(spearman(vector(...x), vector(...y))).toEqual({ r: near(rho), n });
  });

  it.each([
    ['a constant', [0.1, 0.1, 0.1], [1, 2, 4], 3],
    ['values that vary only where the other is missing', [5, 5, 9], [1, 2, NaN], 2],
    ['one pair', [1, NaN], [2, 3], 1],
    ['no pairs', [1, NaN], [NaN, 3], 0],
  ])('has no value for %s', (_, x, y, n) => {
    for (const method of [pearson, spearman])
      expect(method(vector(...x), vector(...y))).toEqual({ r: NaN, n });
  });

  it('screens out no pair that reaches the threshold, and lets through none that falls short', () => {
    const random = seededRandom(4);
    const signal = Array.from({ length: 70 }, () => random() ** 4);
    const vectors = Array.from({ length: 80 }, (_, at) => {
      const [noise, gaps] = [random() / 5, random()];
      return new ScreenedVector(
        vector(
          ...signal.map((value) => (random() < gaps ? NaN : 100 + (at - 40.5) * (value + noise * random()))),
        ),
      );
    });
    const pairs = vectors.flatMap((a) => vectors.map((b) => [a, b] as const));
    const expected = pairs
      .map(([a, b]) => pearson(a.values, b.values))
      .map(({ r, n }) => n >= 10 && Math.abs(r) >= 0.99);
    expect(pairs.map(([a, b]) => a.correlationAbove(b, 0.99, 10) !== undefined)).toEqual(expected);
    for (const outcome of [true, false])
      expect(expected.filter((each) => each === outcome).length).toBeGreaterThan(500);
  });
});

describe('A distribution', () => {
  it('has the summary that NumPy gives', () => {
    expect(summarise(vector(7.5, 0, -2, NaN, 3.25, 3.25, 11, 40, 1))).toEqual({
      ...{ n: 8, mean: 8, sd: near(13.582420360787795), se: near(4.802110771019641) },
      ...{ min: -2, q1: 0.75, median: 3.25, q3: 8.375, max: 40 },
    });
  });

  it('gives only the figures that its values allow', () => {
    expect(summarise(vector(NaN))).toMatchObject({ n: 0, mean: NaN, median: NaN });
    expect(summarise(vector(0))).toMatchObject({ n: 1, mean: 0, sd: NaN, q3: 0 });
    expect(summarise(vector(0.1, 0.1, 0.1))).toMatchObject({ mean: 0.1, sd: 0 });
  });

  it('counts a value on an edge in the bin above, and the highest in the last', () => {
    expect(histogram(vector(0.1, 0.3, 0.3, NaN, 0.45, 0.6)).map(({ from, count }) => [from, count])).toEqual([
      [0.1, 1],
      [0.2, 0],
      [0.3, 2],
      [0.4, 1],
      [0.5, 1],
    ]);
  });

  it.each([[[0, 0]], [[-3, -3]], [[0.3, 0.1 + 0.2]], [[-1e308, 1e308]], [[1e-300, 7e-300]]])(
    'loses none of %j in its bins',
    (values) => {
      expect(histogram(vector(...values)).reduce((sum, { count }) => sum + count, 0)).toBe(2);
    },
  );

  it.each([
    [1e-7, -5.1993375821928165],
    [0.001, -3.090232306167813],
    [0.025, -1.9599639845400545],
    [0.3, -0.5244005127080409],
    [0.5, 0],
    [0.75, 0.6744897501960817],
    [0.9999, 3.719016485455709],
  ])('has the normal quantile that SciPy gives for %d', (p, z) => {
    expect(normalQuantile(p)).toBeCloseTo(z, 8);
  });

  it('takes other plotting positions above ten values', () => {
    expect([normalScore(1, 5), normalScore(11, 11)]).toEqual([
      near(-1.1797611176118612),
      near(1.6906216295848986),
    ]);
  });

  it('is thinned evenly, with both ends kept', () => {
    expect(evenly([1, 2, 3, 4, 5, 6, 7], 3)).toEqual([1, 4, 7]);
  });
});

describe('A PCA', () => {
  function componentsOf(...features: number[][]) {
    const analysis = new PrincipalComponents(features[0]!.length);
    for (const values of features) analysis.add(vector(...values));
    const rounds = analysis.solve(2);
    let round = rounds.next();
    while (!round.done) round = rounds.next();
    return round.value.map(({ scores, explained }) => ({ scores: [...scores], explained }));
  }

  it('agrees with NumPy’s singular value decomposition, with a gap at its feature’s mean', () => {
    expect(componentsOf([1, 2, 3, 4, 9], [2, 1, 0, 5, 5], [7, NaN, 6, 1, 2], [3, 3, 4, 8, 1])).toEqual([
      {
        scores: [-3.836050421, -2.014693413, -2.905236497, 2.961184588, 5.794795744].map((score) =>
          near(score, 7),
        ),
        explained: near(0.6166927602853789, 9),
      },
      {
        scores: [-0.665841411, -0.275942232, -0.598780148, 4.861990549, -3.321426759].map((score) =>
          near(score, 7),
        ),
        explained: near(0.3151494182641179, 9),
      },
    ]);
  });

  it('finds no more components than the data has', () => {
    expect(componentsOf([1, 2, 4], [2, 4, 8])).toMatchObject([{ explained: near(1) }]);
    expect(componentsOf([0.1, 0.1, 0.1], [NaN, NaN, NaN])).toEqual([]);
  });
});
