import { describeLocation } from '../../staging/index.js';
import { pager } from '../../web/index.js';
import type { Trace } from './cell-tracer.js';
import type { ProvenanceQuery } from './provenance.dto.js';
import { CELLS_ON_A_PAGE, type Provenance } from './provenance.service.js';

const LAYER_WORDS = { value: '', se: 'SE', n: 'N' };

const STATUS_WORDS: Record<Trace['status'], string | undefined> = {
  'as-uploaded': undefined,
  changed: 'Changed by a fix',
  combined: 'Merged or averaged',
  entered: 'In no file: made by a fix',
};

export function provenanceView(provenance: Provenance, { sample = '', page = 1 }: ProvenanceQuery): object {
  const { feature, cells, total, promotedAt } = provenance;
  const path = `${feature.path}/provenance`;
  return {
    ...provenance,
    title: `Provenance of ${feature.name}`,
    path,
    sample,
    promotedAt: Date.parse(promotedAt),
    pages: pager({ page, size: CELLS_ON_A_PAGE, total }, (to) => `${path}?page=${to}`),
    cells: cells.map((cell) => ({
      ...cell,
      layer: LAYER_WORDS[cell.layer],
      caution: cell.status && STATUS_WORDS[cell.status],
      origins: cell.origins?.map((origin) => ({
        ...origin,
        where: origin.places.map(describeLocation).join(' or, if that is empty, '),
        otherNames: [
          ...(origin.feature === feature.name ? [] : [origin.feature]),
          ...(origin.sample === cell.sample ? [] : [origin.sample]),
        ],
      })),
    })),
  };
}
