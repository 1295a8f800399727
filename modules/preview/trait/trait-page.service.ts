import { Injectable } from '@nestjs/common';
import { pageOfRow, traitFigures } from '../../catalog/index.js';
import { StagingStore, type Submission } from '../../submissions/index.js';
import type { Actor } from '../../web/index.js';
import { Links } from '../links.js';
import type { TraitQuery } from '../preview.dto.js';
import { bannerOf, samplesOn } from '../staged-axis.js';
import { findTrait, namedTrait } from './find-trait.js';
import { TraitPanels } from './trait-panels.service.js';

@Injectable()
export class TraitPageService {
  constructor(
    private readonly staged: StagingStore,
    private readonly panels: TraitPanels,
  ) {}

  /** The model of the partial `preview/trait`, with `title` and `scripts`. The caller has settled who may see it. */
  model(submission: Submission, base: string, query: TraitQuery, actor?: Actor): Promise<object> {
    const links = new Links(submission, base);
    return this.staged.read(submission, async (staging) => {
      const feature = findTrait(staging, query);
      const trait = namedTrait(staging, feature);
      const { name, occurrence } = trait;
      const { value, se, n } = staging.cells.get(feature.id);
      const observations = samplesOn(staging, 'trait').map(({ id, name: sample }) => ({
        id,
        sample,
        value: value.get(id),
        se: se.get(id),
        n: n.get(id),
        href: links.hasGrid ? links.cell(feature.id, id) : undefined,
      }));
      const panels = await this.panels.models({ submission, trait, base, actor });
      return {
        title: `${name} · ${submission.title}`,
        scripts: [...new Set(['plots', ...panels.flatMap(({ scripts }) => scripts)])],
        base,
        banner: { ...bannerOf(staging), unreadHere: value.unread.size + se.unread.size + n.unread.size },
        trait,
        fields: [...feature.fields]
          .filter(([field]) => field !== 'description')
          .map(([field, text]) => ({ field, text })),
        correlatePath: links.to('correlate', { name, occurrence }),
        gridPath: links.hasGrid && `${base}/data?feature=${feature.id}`,
        figures: traitFigures(
          {
            units: feature.fields.get('units'),
            observations,
            linkToPage: (page) => links.to('trait', { name, occurrence, page }),
          },
          query.page ?? pageOfRow(observations.findIndex(({ id }) => id === query.sample)),
        ),
        panels,
      };
    });
  }
}
