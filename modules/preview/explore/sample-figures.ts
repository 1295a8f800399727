import { type Figure, thinned } from '../../catalog/index.js';
import { Pace } from '../../pace/index.js';
import type { Sample, Staging } from '../../staging/index.js';
import { type Component, evenly, PrincipalComponents, summarise } from '../../statistics/index.js';
import { counted, formatCount } from '../../words/index.js';
import type { Links } from '../links.js';
import { featureIds, numbersAt, samplesOn } from '../staged-axis.js';

/** A PCA costs features by samples squared, which `products` bounds. */
export const SAMPLE_LIMITS = { samples: 500, features: 20_000, cells: 2_000_000, products: 500_000_000 };
const MOST_MISSING = 0.2;

/** Box plots by sample and a PCA, from one even subsample of an expression matrix. */
export async function sampleFigures(
  staging: Staging,
  links: Links,
  limits = SAMPLE_LIMITS,
): Promise<Figure[]> {
  const [allSamples, allIds] = [samplesOn(staging, 'trait'), await featureIds(staging, 'trait')];
  const chosen = evenly(allSamples, limits.samples);
  const affordable = Math.min(
    limits.features,
    limits.cells / chosen.length,
    limits.products / chosen.length ** 2,
  );
  const ids = evenly(allIds, Math.floor(affordable));
  const pace = new Pace();
  const chosenIds = chosen.map(({ id }) => id);
  const rows: Float64Array[] = [];
  await pace.each(ids, (id) => rows.push(numbersAt(staging.cells.get(id).value, chosenIds)));

  const boxes: Box[] = [];
  await pace.each(chosen.entries(), ([column, sample]) => {
    const { n, min, q1, median, q3, max } = summarise(
      Float64Array.from(rows.map((row) => row[column] ?? NaN)),
    );
    if (n > 0) boxes.push({ sample, column, n, spread: { min, q1, median, q3, max } });
  });
  const note = [
    ids.length < allIds.length &&
      `It is drawn from ${formatCount(ids.length)} of ${counted(allIds.length, 'probe set')}, evenly spaced.`,
    thinned(chosen.length, allSamples.length, 'evenly spaced'),
    boxes.length < chosen.length &&
      `It leaves out ${counted(chosen.length - boxes.length, 'sample')} with no values.`,
  ]
    .filter(Boolean)
    .join(' ');
  return [boxFigure(boxes, links), await pcaFigure(rows, boxes, links)].map((figure) => ({
    ...figure,
    note,
  }));
}

interface Box {
  sample: Sample;
  column: number;
  n: number;
  spread: Record<'min' | 'q1' | 'median' | 'q3' | 'max', number>;
}

function marked(
  { id, name }: Sample,
  links: Links,
  table: string,
): { id: string; name: string; href: string } {
  return { id: `${table}-${id}`, name, href: links.sample(id, table) };
}

function boxFigure(boxes: Box[], links: Links): Figure {
  const title = 'Values by sample';
  if (boxes.length === 0) return { title, text: 'No sample has a value.' };
  return {
    title,
    text: 'A box spans the quartiles, with the median across it, and its whiskers reach the lowest and highest value. Samples that were normalised together have much the same box.',
    picture: {
      type: 'boxes',
      label: 'Value',
      boxes: boxes.map(({ sample, spread }) => ({ ...marked(sample, links, 'box'), ...spread })),
    },
    table: {
      columns: ['Sample', 'Values', 'Lowest', 'First quartile', 'Median', 'Third quartile', 'Highest'],
      rows: boxes.map(({ sample, n, spread }) => ({
        ...marked(sample, links, 'box'),
        numbers: [n, ...Object.values(spread)],
      })),
    },
  };
}

async function pcaFigure(rows: Float64Array[], boxes: Box[], links: Links): Promise<Figure> {
  const title = 'Principal components';
  const pace = new Pace();
  const analysis = new PrincipalComponents(boxes.length);
  let used = 0;
  await pace.each(rows, (row) => {
    const values = boxes.map(({ column }) => row[column] ?? NaN);
    const missing = values.filter((value) => Number.isNaN(value)).length;
    if (missing <= MOST_MISSING * boxes.length && analysis.add(Float64Array.from(values))) used++;
  });
  let components: Component[] = [];
  function* rounds(): Generator<void> {
    components = yield* analysis.solve(2);
  }
  await pace.each(rounds(), () => undefined);
  const [first, second] = components;
  if (!first || !second)
    return {
      title,
      text: 'A PCA needs at least three samples, and two probe sets that vary in different ways.',
    };

  const [xLabel, yLabel] = [`PC1 (${percent(first)})`, `PC2 (${percent(second)})`];
  const points = boxes.map(({ sample }, at) => ({
    ...marked(sample, links, 'score'),
    x: first.scores[at] ?? NaN,
    y: second.scores[at] ?? NaN,
  }));
  return {
    title,
    text:
      `The first two components hold ${percent(first)} and ${percent(second)} of the variance in the ${counted(used, 'probe set')} ` +
      'that vary and lack at most a fifth of their values. Each is centred, not scaled, and a missing value counts as its mean.',
    picture: { type: 'scatter', xLabel, yLabel, points },
    table: {
      columns: ['Sample', xLabel, yLabel],
      rows: points.map(({ x, y, ...mark }) => ({ ...mark, numbers: [x, y] })),
    },
  };
}

function percent({ explained }: Component): string {
  return `${(100 * explained).toFixed(1)}%`;
}
