import { Injectable } from '@nestjs/common';
import { readTotals } from '../../checks/index.js';
import { AXES, type Axis, RevisionCache, type Staging } from '../../staging/index.js';
import { StagingStore, type Submission } from '../../submissions/index.js';
import { Links } from '../links.js';
import type { ExploreQuery, ExploreView } from '../preview.dto.js';
import { bannerOf, nounOf } from '../staged-axis.js';
import { genomeFigure } from './genome-figure.js';
import { missingMap } from './missing-map.js';
import { sampleFigures } from './sample-figures.js';
import { searchTraits, traitList } from './trait-list.js';

const RESULTS_KEPT = 16;

function axesOf(staging: Staging): Axis[] {
  const totals = readTotals(staging);
  return AXES.filter((axis) => totals[axis].features > 0);
}

function viewsOf(staging: Staging): { key: ExploreView; label: string }[] {
  const axes = axesOf(staging);
  const isExpression = staging.bundle().kind === 'expression';
  const views = [
    { key: 'traits', label: isExpression ? 'Probe sets' : 'Traits', shown: axes.includes('trait') },
    { key: 'samples', label: 'Box plots and PCA', shown: isExpression && axes.includes('trait') },
    { key: 'genome', label: 'Genotypes', shown: axes.includes('marker') },
    { key: 'missing', label: 'Missing data', shown: axes.length > 0 },
  ] as const;
  return views.filter(({ shown }) => shown);
}

@Injectable()
export class ExploreService {
  private readonly cache = new RevisionCache(RESULTS_KEPT);

  constructor(private readonly staged: StagingStore) {}

  /** The model of the partial `preview/explore`, with `scripts`. The caller has settled who may see it. */
  async model(submission: Submission, base: string, query: ExploreQuery): Promise<object> {
    if (submission.stagingFile === null) return { base };
    const links = new Links(submission, base);
    return this.staged.read(submission, async (staging) => {
      const views = viewsOf(staging);
      const view = (views.find(({ key }) => key === query.view) ?? views[0])?.key;
      return {
        base,
        banner: bannerOf(staging),
        views: views.map(({ key, label }) => ({
          label,
          href: links.to('explore', { view: key }),
          current: key === view,
        })),
        scripts: view && view !== 'traits' ? ['plots'] : [],
        ...(view && (await this.view(staging, links, view, query))),
      };
    });
  }

  private async view(
    staging: Staging,
    links: Links,
    view: ExploreView,
    { q = '', page = 1, chr }: ExploreQuery,
  ): Promise<object> {
    if (view === 'traits') {
      const found = await this.cache.of(staging, [view, q], () => searchTraits(staging, q));
      return { list: { ...traitList(staging, links, found, q, page), noun: nounOf(staging, 'trait') } };
    }
    const only = view === 'genome' && chr !== '' ? chr : undefined;
    return this.cache.of<object>(staging, [view, links.base, only], async () => {
      if (view === 'samples') return { figures: await sampleFigures(staging, links) };
      if (view === 'missing') {
        const figures = [];
        for (const axis of axesOf(staging)) figures.push(await missingMap(staging, axis, links));
        return { figures };
      }
      const { figure, chromosomes } = await genomeFigure(staging, links, only);
      return { figures: [figure], chromosomes: chromosomes.map((name) => ({ name, chosen: name === only })) };
    });
  }
}
