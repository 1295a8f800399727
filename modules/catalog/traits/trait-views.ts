import { pager } from '../../web/index.js';
import type { LocatedPopulation } from '../locate.js';
import { dataPath } from './identifier.js';
import type { Paging, TraitPage } from './phenotype-query.js';
import type { TraitDetail } from './phenotype.service.js';

const VALUES_ON_A_PAGE = 100;

function placeView({ species, population }: LocatedPopulation): object {
  const [speciesName, populationName] = [species.name, population.name].map(encodeURIComponent);
  return {
    species,
    population,
    populationPath: dataPath(species.name, population.name),
    exportPath: `/api/v1/species/${speciesName}/populations/${populationName}/phenotypes/export?format=tidy`,
  };
}

/** The model of the partial `catalog/traits`, for the page at `path`. */
export function traitListView(list: LocatedPopulation & TraitPage, path: string, search: string): object {
  const link = (paging?: Paging): string | undefined => {
    if (!paging) return undefined;
    const query = new URLSearchParams(search === '' ? {} : { q: search });
    for (const [edge, number] of Object.entries(paging)) query.set(edge, String(number));
    return `${path}?${query.toString()}`;
  };
  const { traits, total, previous, next } = list;
  return {
    ...placeView(list),
    path,
    search,
    traits,
    found: total,
    pages: { previous: link(previous), next: link(next) },
  };
}

export function traitView(detail: TraitDetail, page: number): object {
  const { trait, values, otherFields, receipt } = detail;
  const lowest = values.reduce((least, { value }) => Math.min(least, value), Infinity);
  const highest = values.reduce((most, { value }) => Math.max(most, value), -Infinity);
  // Halved, because the difference of two doubles can overflow.
  const percent = (value: number): number =>
    lowest === highest ? 50 : Math.round(100 * ((value / 2 - lowest / 2) / (highest / 2 - lowest / 2)));
  const pages = pager(
    { page, size: VALUES_ON_A_PAGE, total: values.length },
    (to) => `${trait.path}?page=${to}`,
  );
  return {
    ...placeView(detail),
    trait,
    receipt,
    otherFields: otherFields.map(([field, value]) => ({ field, value })),
    range: values.length > 0 && { lowest, highest },
    hasErrors: values.some(({ se }) => se !== undefined),
    hasSizes: values.some(({ n }) => n !== undefined),
    values: values.slice(pages.offset, pages.to).map((row) => ({ ...row, percent: percent(row.value) })),
    pages,
  };
}
