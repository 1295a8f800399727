import type { PopulationAddress } from '../../catalog/index.js';
import { callsOfCrossType, type StudyFacts } from '../../formats/index.js';
import { nameKey } from '../../words/index.js';

const LONGEST = { name: 100, line: 255, description: 10_000 };

/** What the catalog has, as `RecordService.choices` gives it. */
type Catalog = readonly { name: string; names: Partial<Record<string, string[]>> }[];

function shortened(text: string, longest: number): string {
  return (text.length > longest ? `${text.slice(0, longest - 1)}…` : text).replace(/\p{Cs}/gu, '');
}

function line(text = '', longest = LONGEST.line): string {
  return shortened(text.replace(/[\s\p{Cc}]+/gu, ' ').trim(), longest).trim();
}

/** The metadata's words, cut to fit, since nothing that it says may refuse the upload. */
export function describeStudy(
  study: StudyFacts,
  fileName: string,
): { title: string; description: string; publicationTitle?: string; publicationAuthors?: string } {
  const title = line(study.title) || line(fileName);
  const authors = line(study.authors?.join(', '));
  return {
    title,
    description: shortened(study.description?.trim() ?? '', LONGEST.description),
    ...(authors && { publicationTitle: title, publicationAuthors: authors }),
  };
}

/** The form's fields come first, then the metadata. A name that cannot be determined is empty. */
export function placeStudy(
  study: StudyFacts,
  given: Partial<PopulationAddress>,
  catalog: Catalog,
): PopulationAddress {
  const species = given.species ?? '';
  const homesOf = (population: string): PopulationAddress[] =>
    catalog
      .filter(({ name }) => !species || nameKey(name) === nameKey(species))
      .flatMap(({ name, names }) =>
        (names.population ?? [])
          .filter((each) => nameKey(each) === nameKey(population))
          .map((each) => ({ species: name, population: each })),
      );
  // R/qtl2's `f2` is a design, even if some population has that name. `DO` may be the population.
  const isName = (text: string): boolean =>
    /[^.]/.test(text) &&
    (!callsOfCrossType(text) || (text !== text.toLowerCase() && homesOf(text).length > 0));
  const said = [study.cross, study.crossType].map((text) => line(text, LONGEST.name)).filter(isName);
  const names = given.population ? [given.population] : said;
  const population = names.find((name) => homesOf(name).length > 0) ?? names[0] ?? '';
  const [home, another] = homesOf(population);
  return home && !another ? home : { species, population };
}
