import { type Figure, thinned } from '../../catalog/index.js';
import { evenly } from '../../statistics/index.js';
import { pager } from '../../web/index.js';
import { counted, listed, quoted } from '../../words/index.js';
import type { Links } from '../links.js';
import type { NamedTrait } from '../trait/find-trait.js';
import type { OtherTrait } from './comparison.js';
import type { Coefficients, Method, Ranking } from './ranking.js';

const PAGE_SIZE = 25;
const MOST_POINTS = 2000;

export interface Pair extends Coefficients {
  trait: OtherTrait;
  /** `x` is the staged trait's value, and `y` the other's. */
  points: { sampleId: number; sample: string; x: number; y: number }[];
}

export interface Correlations extends Omit<Ranking<OtherTrait>, 'strongest'> {
  revision: number;
  trait: NamedTrait & { n: number };
  against: string;
  method: Method;
  minN: number;
  unmatchedSamples: string[];
  correlations: Ranking<OtherTrait>['strongest'];
  pair?: Pair;
}

function fixed(r: number): string {
  return Number.isNaN(r) ? 'undefined' : r.toFixed(3);
}

export function correlationView(found: Correlations, links: Links, page: number): object {
  const { trait, against, method, minN, correlations, pair, unmatchedSamples } = found;
  const { name, occurrence } = trait;
  const linkTo = (more: { page: number; with?: string }): string =>
    links.to('correlate', { name, occurrence, against, method, minN, ...more });
  const pages = pager({ page, size: PAGE_SIZE, total: correlations.length }, (to) => linkTo({ page: to }));
  return {
    ...found,
    base: links.base,
    scripts: pair ? ['plots'] : [],
    traitPath: links.to('trait', { name, occurrence }),
    unmatched:
      unmatchedSamples.length > 0 &&
      `${counted(unmatchedSamples.length, 'sample')} (${listed(unmatchedSamples, 5)})`,
    rows: correlations.slice(pages.offset, pages.to).map((row) => ({
      ...row.trait,
      n: row.n,
      pearson: fixed(row.pearson),
      spearman: fixed(row.spearman),
      plotPath: `${linkTo({ page, with: row.trait.key })}#pair`,
      chosen: row.trait.key === pair?.trait.key,
    })),
    pages,
    figure: pair && pairFigure(trait, pair, links),
  };
}

function pairFigure(
  own: NamedTrait,
  { trait, points: all, pearson, spearman, n }: Pair,
  links: Links,
): Figure {
  const points = evenly(all, MOST_POINTS).map(({ sampleId, sample, x, y }) => ({
    name: sample,
    x,
    y,
    href: links.cell(own.featureId, sampleId),
  }));
  const other = trait.id === undefined ? trait.name : `${trait.name}, promoted`;
  return {
    title: `${quoted(other)} against ${quoted(own.name)}`,
    text: `Pearson’s r is ${fixed(pearson)} and Spearman’s ρ is ${fixed(spearman)}, over ${counted(n, 'shared sample')}.`,
    note: thinned(points.length, n, 'evenly spaced'),
    picture: n > 0 ? { type: 'scatter', xLabel: own.name, yLabel: other, points } : undefined,
    table: {
      columns: ['Sample', own.name, other],
      rows: points.map(({ name, href, x, y }) => ({ name, href, numbers: [x, y] })),
    },
  };
}
