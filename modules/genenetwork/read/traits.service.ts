import { Injectable } from '@nestjs/common';
import {
  changedMeanwhile,
  countRetractions,
  type PromotedFeature,
  type PromotedMatrix,
  type PromotedRow,
  under,
} from '../../catalog/index.js';
import { MainStore } from '../../database/index.js';
import { csvName, joined } from '../../exports/index.js';
import { Pace } from '../../pace/index.js';
import { Refusal } from '../../refusal/index.js';
import { quoted } from '../../words/index.js';
import { Directory, type PublicDataset } from './directory.service.js';
import type { Scope, TraitsQuery } from './read.dto.js';
import type { GnPhenotype, GnTrait } from './records.dto.js';
import { CSV, type Download, type Field, type Fields, noResults, sorted, splitExtension } from './reply.js';
import { type Citation, TRAIT_COLUMNS, traitFields, traitLabel, traitName } from './trait-fields.js';

const PAGE_SIZE = 250;

interface FoundTrait {
  dataset: PublicDataset;
  matrix: PromotedMatrix;
  row: PromotedRow;
}

type Pages = AsyncIterable<Fields[]>;

/** With `only`, a list of that field. Otherwise a field that is empty is left out; a zero is not empty. */
async function* jsonList(pages: Pages, only?: string): AsyncGenerator<string> {
  const filled = (trait: Fields): Fields =>
    Object.fromEntries(Object.entries(trait).filter(([, field]) => field !== null));
  let opening = '[';
  for await (const page of pages) {
    yield (
      opening + page.map((trait) => JSON.stringify(only ? trait[only] : sorted(filled(trait)))).join(',\n')
    );
    opening = ',\n';
  }
  yield opening === '[' ? '[]\n' : ']\n';
}

async function* csvLines(pages: Pages, columns: readonly string[]): AsyncGenerator<readonly string[]> {
  const cell = (field?: Field): string => (typeof field === 'string' ? csvName(field) : String(field ?? ''));
  yield columns;
  for await (const page of pages)
    for (const trait of page) yield columns.map((column) => cell(trait[column]));
}

@Injectable()
export class Traits {
  constructor(
    private readonly store: MainStore,
    private readonly directory: Directory,
  ) {}

  async list(file: string, query: TraitsQuery): Promise<Download> {
    const [name, extension = 'json'] = splitExtension(file, ['json', 'csv']);
    const dataset = await this.directory.dataset(name, query);
    const matrix = await this.directory.open(dataset);
    if ((await matrix.features({}, 1)).length === 0) throw noResults(`traits in ${quoted(name)}`);
    const only = query.ids_only === undefined ? (query.names_only === undefined ? undefined : 'Name') : 'Id';
    const pages = this.described(dataset, matrix, query.limit_to, only !== undefined);
    const fileName = `${dataset.name}_traits.${extension}`;
    if (extension === 'json')
      return { fileName, contentType: 'application/json', chunks: jsonList(pages, only) };
    const columns = only ? [only] : TRAIT_COLUMNS[dataset.kind];
    return { fileName, contentType: CSV, chunks: joined(csvLines(pages, columns), ',') };
  }

  async phenotype(group: string, trait: string, scope: Scope): Promise<GnPhenotype> {
    const { dataset, matrix, row } = await this.find(group, trait, scope);
    if (dataset.kind !== 'phenotypes') throw noResults(`group ${quoted(group)}`);
    const { recordId: id, name, fields } = row.feature;
    const { pubMedId, title, year } = await this.citation(matrix, row.feature);
    return sorted({
      dataset_type: 'phenotype',
      id,
      name,
      description: fields.description ?? null,
      ...(pubMedId !== null && { pubmed_id: pubMedId, title, year: year?.toString() ?? null }),
    });
  }

  async info(datasetName: string, trait: string, scope: Scope): Promise<GnTrait> {
    const { dataset, matrix, row } = await this.find(datasetName, trait, scope);
    const peak = { locus: null, lrs: null, additive: null };
    if (dataset.kind === 'phenotypes')
      return sorted({ id: (await this.citation(matrix, row.feature)).phenotypeId, ...peak });
    const { recordId: id, name, mean, fields } = row.feature;
    const own = {
      id,
      name,
      mean,
      symbol: fields.symbol ?? null,
      description: fields.description ?? null,
      alias: fields.aliases ?? fields.alias ?? null,
      chr: fields.chr ?? null,
      mb: fields.mb === undefined ? null : Number(fields.mb),
    };
    return sorted({ ...own, se: null, p_value: null, ...peak });
  }

  /** A phenotype or a probe set. */
  async find(datasetName: string, trait: string, scope: Scope): Promise<FoundTrait> {
    const dataset = await this.directory.dataset(datasetName, scope);
    if (dataset.kind === 'genotypes')
      throw new Refusal('malformed', 'This route does not give markers. Ask for genotypes/GROUP.geno.');
    const matrix = await this.directory.open(dataset);
    const row =
      (await matrix.find(traitLabel(dataset, trait))) ??
      (await matrix.find(traitLabel(dataset, splitExtension(trait, ['json'])[0])));
    if (!row) throw noResults(`trait ${quoted(trait)} in ${quoted(datasetName)}`);
    return { dataset, matrix, row };
  }

  /** Pages of features without their values. A retraction between two pages must not pass for the end. */
  async *pages(matrix: PromotedMatrix, most = Infinity): AsyncGenerator<PromotedFeature[]> {
    const retractions = (): Promise<number> => countRetractions(this.store.reader, matrix.dataset.key);
    const [before, pace] = [await retractions(), new Pace()];
    for (let left = most, after = 0; left > 0; left -= PAGE_SIZE) {
      const page = await matrix.features({ after }, Math.min(left, PAGE_SIZE));
      const last = page.at(-1);
      if (!last) break;
      after = last.position;
      yield page;
      await pace.giveWay();
    }
    if ((await retractions()) !== before) throw changedMeanwhile();
  }

  private async *described(
    dataset: PublicDataset,
    matrix: PromotedMatrix,
    most: number | undefined,
    briefly: boolean,
  ): Pages {
    for await (const page of this.pages(matrix, most)) {
      if (briefly) {
        yield page.map((feature) => ({ Id: feature.recordId, Name: traitName(dataset, feature) }));
        continue;
      }
      const citations = dataset.kind === 'phenotypes' ? await this.citations(matrix, page) : undefined;
      yield page.map((feature) => traitFields(dataset.kind, feature, citations?.get(feature.recordId)));
    }
  }

  private async citation(matrix: PromotedMatrix, feature: PromotedFeature): Promise<Citation> {
    const citation = (await this.citations(matrix, [feature])).get(feature.recordId);
    if (!citation) throw changedMeanwhile();
    return citation;
  }

  private async citations(
    { dataset }: PromotedMatrix,
    features: readonly PromotedFeature[],
  ): Promise<Map<number, Citation>> {
    const rows = await this.store.reader.query<Citation[]>(
      `SELECT x.Id AS number, x.PhenotypeId AS phenotypeId, p.PubMedId AS pubMedId, p.Title AS title, p.Authors AS authors, p.Year AS year
       FROM PublishXRef x LEFT JOIN Publication p ON p.Id = x.PublicationId
       WHERE ${under(dataset.key, 'x')} AND x.Id IN (${features.map(({ recordId }) => recordId).join(', ')})`,
    );
    return new Map(rows.map((row) => [row.number, row]));
  }
}
