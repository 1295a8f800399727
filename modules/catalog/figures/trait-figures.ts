import type { Cell } from '../../staging/index.js';
import {
  evenly,
  histogram,
  normalQuantile,
  normalScore,
  summarise,
  type Summary,
} from '../../statistics/index.js';
import { pager } from '../../web/index.js';
import { counted, formatCount } from '../../words/index.js';
import type { Figure } from './figure.js';

const VALUES_ON_A_PAGE = 100;
const MOST_POINTS = 500;

interface Observation {
  /** Of the sample. Its row in the table has the anchor `sample-ID`. */
  id: number;
  sample: string;
  value: Cell;
  se?: Cell;
  n?: Cell;
  /** Of its cell in the grid. Without it, a point leads to its row in the table. */
  href?: string;
}

export interface TraitToShow {
  units?: string;
  observations: readonly Observation[];
  linkToPage: (page: number) => string;
}

interface Point {
  name: string;
  value: number;
  se?: number;
  href: string;
}

export function pageOfRow(index: number): number {
  return Math.floor(index / VALUES_ON_A_PAGE) + 1;
}

/** The model of the partials `preview/trait-figures` and `preview/trait-values`, for a staged or a promoted trait. */
export function traitFigures({ units, observations, linkToPage }: TraitToShow, page: number): object {
  const label = units ? `Value (${units})` : 'Value';
  const points = observations.flatMap(({ id, sample, value, se, href }, at): Point[] => {
    if (typeof value !== 'number') return [];
    const row = `${linkToPage(pageOfRow(at))}#sample-${id}`;
    return [{ name: sample, value, se: typeof se === 'number' ? se : undefined, href: href ?? row }];
  });
  const values = Float64Array.from(points, ({ value }) => value);
  const summary = summarise(values);
  const pages = pager({ page, size: VALUES_ON_A_PAGE, total: observations.length }, linkToPage);
  const layers = (['value', 'se', 'n'] as const).filter(
    (layer) => layer === 'value' || observations.some((observation) => (observation[layer] ?? null) !== null),
  );
  return {
    summary,
    ...(points.length > 0 && {
      histogram: histogramFigure(values, label),
      quantiles: quantileFigure(points, summary, label),
      bars: barFigure(points, label),
    }),
    headings: layers.map((layer) => (layer === 'value' ? 'Value' : layer.toUpperCase())),
    rows: observations.slice(pages.offset, pages.to).map((observation) => ({
      ...observation,
      cells: layers.map((layer) => ({
        cell: observation[layer],
        unread: typeof observation[layer] === 'string',
      })),
    })),
    pages,
  };
}

function histogramFigure(values: Float64Array, label: string): Figure {
  const bins = histogram(values);
  return {
    title: 'Histogram',
    text: `${counted(values.length, 'value')} in ${counted(bins.length, 'bin')}. A value on an edge is in the bin above, or in the last.`,
    picture: { type: 'histogram', label, bins },
    table: {
      columns: ['Bin', 'Samples'],
      rows: bins.map(({ from, to, count }) => ({ name: `${from} to ${to}`, numbers: [count] })),
    },
  };
}

function quantileFigure(all: readonly Point[], { q1, q3 }: Summary, label: string): Figure {
  const ranked = all.toSorted((a, b) => a.value - b.value).map((point, at) => ({ ...point, rank: at + 1 }));
  const points = evenly(ranked, MOST_POINTS).map(({ name, href, value, rank }) => ({
    name,
    href,
    x: normalScore(rank, all.length),
    y: value,
  }));
  const slope = (q3 - q1) / (2 * normalQuantile(0.75));
  const end = normalScore(all.length, all.length);
  const line = [-end, end].map((x): [number, number] => [x, (q1 + q3) / 2 + slope * x]);
  return {
    title: 'Normal quantile plot',
    text: 'Normal values lie near the line through the quartiles.',
    note: thinned(points.length, all.length, 'evenly spaced by rank, with both extremes'),
    picture: { type: 'scatter', xLabel: 'Normal score', yLabel: label, points, line },
    table: {
      columns: ['Sample', 'Normal score', 'Value'],
      rows: points.map(({ name, href, x, y }) => ({ name, href, numbers: [x, y] })),
    },
  };
}

function barFigure(all: readonly Point[], label: string): Figure {
  const bars = evenly(all, MOST_POINTS);
  const whiskers = bars.some(({ se }) => se !== undefined) ? ', with one SE either side' : '';
  return {
    title: 'By sample',
    text: `Each sample that has a value${whiskers}. The table of values has the same numbers.`,
    note: thinned(bars.length, all.length, 'evenly spaced'),
    picture: { type: 'bars', label, bars },
  };
}

/** The note under a picture that leaves samples out. */
export function thinned(shown: number, total: number, how: string): string | undefined {
  return shown < total ? `It shows ${formatCount(shown)} of ${counted(total, 'sample')}, ${how}.` : undefined;
}
