import { Injectable } from '@nestjs/common';
import { MainStore } from '../../database/index.js';
import { Pace } from '../../pace/index.js';
import type { Actor } from '../../web/index.js';
import { type Clearance, clearanceOf, clearedFor } from '../clearance.js';
import { type Dataset, type DatasetKind, findDatasets, phenotypeDatasetOf } from '../datasets/dataset.js';
import { type PromotedFeature, PromotedMatrix } from '../datasets/promoted-matrix.js';
import type { LocatedPopulation } from '../locate.js';
import { Population } from '../records/population.entity.js';
import { Receipt } from '../records/receipt.entity.js';
import { Species } from '../records/species.entity.js';
import { searchWords } from '../traits/search.js';
import { SEARCHED_KINDS, type SearchQuery } from './search.dto.js';

const PAGE_SIZE = 50;
const DEADLINE_MS = 2000;
/** No statement looks through more features than this, so the deadline holds and other requests get their turn. */
const WINDOW = 5000;

export interface Hit extends Pick<PromotedFeature, 'id' | 'name' | 'path' | 'valueCount' | 'mean'> {
  kind: DatasetKind;
  species: string;
  population: string;
  dataset: string;
  description?: string;
  symbol?: string;
  units?: string;
  confidential: boolean;
}

export interface SearchPage {
  results: Hit[];
  /** Where to go on from, if there may be more. */
  next?: string;
  /** The time ran out before the page was full or everything had been searched. */
  cutShort: boolean;
}

interface Searched extends LocatedPopulation {
  dataset: Dataset;
  /** Species, population, kind and receipt, by which datasets are searched in order. */
  rank: number[];
}

/** Over the length of the first. */
function compare(a: readonly number[], b: readonly number[]): number {
  return a.map((id, at) => id - (b[at] ?? 0)).find((difference) => difference !== 0) ?? 0;
}

/** Searches the promoted data of every population. */
@Injectable()
export class SearchService {
  constructor(private readonly store: MainStore) {}

  async search(
    actor: Actor,
    { q = '', kind, after = '' }: SearchQuery,
    deadlineMs = DEADLINE_MS,
  ): Promise<SearchPage> {
    const results: Hit[] = [];
    if (searchWords(q).length === 0) return { results, cutShort: false };
    const { reader } = this.store;
    const deadline = Date.now() + deadlineMs;
    const clearance = clearanceOf(actor);
    const start = after.split('.').map(Number);
    const pace = new Pace();
    let reached: string | undefined;

    for await (const searched of this.datasets(clearance, kind ? [kind] : SEARCHED_KINDS, start)) {
      const { dataset, rank } = searched;
      const matrix = new PromotedMatrix(reader, { dataset, clearance, samples: [], founders: [] });
      const from = compare(rank, start) === 0 ? start.at(-1) : 0;
      const [first] = await matrix.features({ after: from }, 1);
      const [last] = await matrix.features({ before: Number.MAX_SAFE_INTEGER }, 1);
      if (!first || !last) continue;
      for (let at = first.position - 1; at < last.position; at += WINDOW) {
        if (reached && Date.now() >= deadline)
          return { results, next: reached, cutShort: results.length < PAGE_SIZE };
        const window = matrix.matching(q).upTo(at + WINDOW);
        for (const feature of await window.features({ after: at }, PAGE_SIZE + 1 - results.length)) {
          if (results.length === PAGE_SIZE)
            return { results, next: [...rank, feature.position - 1].join('.'), cutShort: false };
          results.push(await this.hitOf(searched, feature));
        }
        reached = [...rank, at + WINDOW].join('.');
        await pace.giveWay();
      }
    }
    return { results, cutShort: false };
  }

  private async *datasets(
    clearance: Clearance,
    kinds: readonly DatasetKind[],
    start: number[],
  ): AsyncGenerator<Searched> {
    const { reader } = this.store;
    const keys = await reader.query<{ speciesId: number; id: number }[]>(
      `SELECT DISTINCT r.SpeciesId AS speciesId, r.PopulationId AS id FROM Receipt r
       WHERE r.RetractedAt IS NULL AND ${clearedFor(clearance)} ORDER BY r.SpeciesId, r.PopulationId`,
    );
    for (const { speciesId, id } of keys) {
      if (compare([speciesId, id], start) < 0) continue;
      const place = {
        species: await reader.findOneByOrFail(Species, { id: speciesId }),
        population: await reader.findOneByOrFail(Population, { speciesId, id }),
      };
      for (const kind of kinds) {
        const datasets =
          kind === 'phenotypes'
            ? [{ ...(await phenotypeDatasetOf(reader, place)), receiptId: 0 }]
            : await findDatasets(reader, place, kind, clearance);
        for (const dataset of datasets.sort((a, b) => a.receiptId - b.receiptId)) {
          const rank = [speciesId, id, SEARCHED_KINDS.indexOf(kind), dataset.receiptId];
          if (compare(rank, start) >= 0) yield { ...place, dataset, rank };
        }
      }
    }
  }

  private async hitOf({ species, population, dataset }: Searched, feature: PromotedFeature): Promise<Hit> {
    const { id, name, path, valueCount, mean, fields, receiptId: submissionId } = feature;
    return {
      ...{ id, name, path, valueCount, mean },
      kind: dataset.kind,
      species: species.name,
      population: population.name,
      dataset: dataset.name,
      description: fields.description,
      symbol: fields.symbol,
      units: fields.units,
      confidential: await this.store.reader.existsBy(Receipt, { submissionId, confidential: true }),
    };
  }
}
