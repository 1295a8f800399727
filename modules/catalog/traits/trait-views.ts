import { traitFigures } from '../figures/index.js';
import type { LocatedPopulation } from '../locate.js';
import { dataPath } from './identifier.js';
import type { Paging, TraitPage } from './phenotype-query.js';
import type { TraitDetail } from './phenotype.service.js';

function placeView({ species, population }: LocatedPopulation): object {
  const [speciesName, populationName] = [species.name, population.name].map(encodeURIComponent);
  return {
    species,
    population,
    populationPath: dataPath(species.name, population.name),
    exportPath: `/api/v1/species/${speciesName}/populations/${populationName}/phenotypes/export`,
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
  const observations = values.map((value, id) => ({ id, ...value }));
  return {
    ...placeView(detail),
    trait,
    receipt,
    otherFields: otherFields.map(([field, value]) => ({ field, value })),
    scripts: ['plots'],
    figures: traitFigures(
      { units: trait.units, observations, linkToPage: (to) => `${trait.path}?page=${to}` },
      page,
    ),
  };
}
