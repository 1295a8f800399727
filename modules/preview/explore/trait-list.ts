import { Pace } from '../../pace/index.js';
import { referenceToFeature, type Staging } from '../../staging/index.js';
import { summarise } from '../../statistics/index.js';
import { pager } from '../../web/index.js';
import { nameKey } from '../../words/index.js';
import type { Links } from '../links.js';
import { featureIds } from '../staged-axis.js';

const PAGE_SIZE = 50;
const SEARCH_MS = 10_000;

export interface FoundTraits {
  ids: number[];
  cutShort: boolean;
}

/** The traits that have every word in their name or metadata. */
export async function searchTraits(
  staging: Staging,
  search: string,
  allowedMs = SEARCH_MS,
): Promise<FoundTraits> {
  if (search === '') return { ids: await featureIds(staging, 'trait'), cutShort: false };
  const words = nameKey(search).split(/\s+/);
  const ids: number[] = [];
  const finished = await new Pace(allowedMs).each(staging.features.all('trait'), ({ id, name, fields }) => {
    const text = nameKey([name, ...fields.values()].join('\n'));
    if (words.every((word) => text.includes(word))) ids.push(id);
  });
  return { ids, cutShort: !finished };
}

/** The model of the partial `preview/trait-list`. */
export function traitList(
  staging: Staging,
  links: Links,
  { ids, cutShort }: FoundTraits,
  search: string,
  page: number,
): object {
  const pages = pager({ page, size: PAGE_SIZE, total: ids.length }, (to) =>
    links.to('explore', { q: search, page: to }),
  );
  const traits = ids.slice(pages.offset, pages.to).flatMap((id) => {
    const feature = staging.features.get(id);
    if (!feature) return [];
    const { name, fields } = feature;
    const { numbers, unread } = staging.cells.get(id).value;
    return {
      name,
      href: links.trait(referenceToFeature(staging, feature)),
      symbol: fields.get('symbol'),
      description: fields.get('description'),
      unread: unread.size,
      ...summarise(numbers),
    };
  });
  return { search, cutShort, traits, pages };
}
