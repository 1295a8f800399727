import type { EntityManager } from 'typeorm';
import { type Clearance, visibleWith } from '../clearance.js';
import type { LocatedPopulation } from '../locate.js';
import type { PhenotypeDataset } from '../records/phenotype-dataset.entity.js';
import { changedMeanwhile, countRetractions } from '../records/retracted.js';
import { placeholders, type SqlValue, under } from '../sql.js';
import { dataPath, fullIdentifier } from './identifier.js';
import { searchWords } from './search.js';

const PAGE_SIZE = 50;

/** A page starts after one trait number or ends before one. */
export interface Paging {
  after?: number;
  before?: number;
}

export interface PromotedTrait {
  /** The full identifier. */
  id: string;
  /** Of its page. */
  path: string;
  number: number;
  name: string;
  description: string;
  units: string;
  /** A JSON object. */
  otherFields: string;
  mean: number | null;
  valueCount: number;
  pubMedId: number | null;
  confidential: boolean;
  receiptId: number;
}

export interface TraitPage {
  traits: PromotedTrait[];
  /** On all pages together. */
  total: number;
  previous?: Paging;
  next?: Paging;
}

interface StoredValue {
  number: number;
  sampleId: number;
  value: number;
  se: number | null;
  n: number | null;
}

/** Every trait has its phenotype. The outer join only makes both databases walk the traits in key order. */
const TRAITS = `PublishXRef x
  LEFT JOIN Phenotype p ON p.SpeciesId = x.SpeciesId AND p.PopulationId = x.PopulationId AND p.Id = x.PhenotypeId`;

/** A selection of a population's phenotypes, which always leaves out what its clearance does not cover. */
export class PhenotypeQuery {
  constructor(
    private readonly database: EntityManager,
    /** There is no dataset before the first promotion. */
    private readonly place: LocatedPopulation & { dataset: PhenotypeDataset | null },
    private readonly clearance: Clearance,
    private readonly filters: readonly { sql: string; values: SqlValue[] }[] = [],
  ) {}

  where(sql: string, ...values: SqlValue[]): PhenotypeQuery {
    return new PhenotypeQuery(this.database, this.place, this.clearance, [...this.filters, { sql, values }]);
  }

  /** Each word is in the name, description or units, or is the trait number. */
  matching(search: string): PhenotypeQuery {
    return searchWords(search).reduce<PhenotypeQuery>(
      (query, word) =>
        query.where(
          'instr(p.SearchText, ?) > 0 OR x.Id = ?',
          word,
          /^\d{1,9}$/.test(word) ? Number(word) : 0,
        ),
      this,
    );
  }

  promotedBy(receiptId: number): PhenotypeQuery {
    const reused = 'SELECT PublishXRefId FROM PublishReuse WHERE ReceiptId = ?';
    return this.where(`x.ReceiptId = ? OR x.Id IN (${reused})`, receiptId, receiptId);
  }

  countRetractions(): Promise<number> {
    return countRetractions(this.database, this.place.population.key);
  }

  async page(paging: Paging): Promise<TraitPage> {
    const traits = await this.traits(paging, PAGE_SIZE);
    const [counted] = await this.select<{ total: number }>('count(*) AS total');
    const ifAny = async (beyond: Paging): Promise<Paging | undefined> =>
      (await this.traits(beyond, 1)).length > 0 ? beyond : undefined;
    const [first, last] = [traits[0], traits.at(-1)];
    return {
      traits,
      total: counted?.total ?? 0,
      previous: first && (await ifAny({ before: first.number })),
      next: last && (await ifAny({ after: last.number })),
    };
  }

  /** In the order of their numbers. */
  async traits({ after = 0, before }: Paging, limit: number): Promise<PromotedTrait[]> {
    const { species, population, dataset } = this.place;
    if (!dataset) return [];
    const query = before === undefined ? this.where('x.Id > ?', after) : this.where('x.Id < ?', before);
    const rows = await query.select<
      Omit<PromotedTrait, 'id' | 'path' | 'confidential'> & { confidential: number }
    >(
      `x.Id AS number, p.Name AS name, p.Description AS description, p.Units AS units, p.OtherFields AS otherFields,
       x.Mean AS mean, x.ValueCount AS valueCount, x.ReceiptId AS receiptId,
       (SELECT Confidential FROM Receipt WHERE SubmissionId = x.ReceiptId) AS confidential,
       (SELECT PubMedId FROM Publication WHERE Publication.Id = x.PublicationId) AS pubMedId`,
      `ORDER BY x.Id ${before === undefined ? 'ASC' : 'DESC'} LIMIT ${limit}`,
    );
    return (before === undefined ? rows : rows.reverse()).map((row) => ({
      ...row,
      id: fullIdentifier(species.name, population.name, dataset.name, row.number),
      path: dataPath(species.name, population.name, row.number),
      confidential: row.confidential === 1,
    }));
  }

  /** Every value of the traits, in the order of the key. */
  async values(traits: readonly PromotedTrait[]): Promise<StoredValue[]> {
    const { dataset } = this.place;
    if (!dataset) return [];
    const beside = (table: string): string =>
      `LEFT JOIN ${table} ON ${under(dataset.key, table)}
         AND ${table}.PublishXRefId = d.PublishXRefId AND ${table}.StrainId = d.StrainId`;
    const rows = await this.database.query<StoredValue[]>(
      `SELECT d.PublishXRefId AS number, d.StrainId AS sampleId, d.value AS value, PublishSE.error AS se, NStrain.count AS n
       FROM PublishData d ${beside('PublishSE')} ${beside('NStrain')}
       WHERE ${under(dataset.key, 'd')} AND d.PublishXRefId IN (${placeholders(traits)})
       ORDER BY d.PublishXRefId, d.StrainId`,
      traits.map(({ number }) => number),
    );
    if (rows.length !== traits.reduce((sum, { valueCount }) => sum + valueCount, 0)) {
      throw changedMeanwhile();
    }
    return rows;
  }

  private select<Row>(columns: string, ending = ''): Promise<Row[]> {
    const { dataset } = this.place;
    if (!dataset) return Promise.resolve([]);
    const conditions = [
      under(dataset.key, 'x'),
      visibleWith(this.clearance, 'x.ReceiptId'),
      ...this.filters.map(({ sql }) => `(${sql})`),
    ];
    return this.database.query(
      `SELECT ${columns} FROM ${TRAITS} WHERE ${conditions.join(' AND ')} ${ending}`,
      this.filters.flatMap(({ values }) => values),
    );
  }
}
