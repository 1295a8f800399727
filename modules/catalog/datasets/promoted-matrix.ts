import type { EntityManager } from 'typeorm';
import type { TidyRow } from '../../exports/index.js';
import { type Layer, orNull } from '../../staging/index.js';
import { nameKey } from '../../words/index.js';
import { type Clearance, visibleWith } from '../clearance.js';
import { changedMeanwhile } from '../records/retracted.js';
import { batches, keyedPages, type SqlValue, under } from '../sql.js';
import { fullIdentifier } from '../traits/identifier.js';
import type { Paging } from '../traits/phenotype-query.js';
import { searchWords } from '../traits/search.js';
import type { Dataset } from './dataset.js';
import { FEATURE_SOURCES, type FeatureSource } from './feature-source.js';

const PAGE_SIZE = 50;
const BATCH_FEATURES = 500;
/** Few enough that the web process answers other requests in between. */
const BATCH_CELLS = 10_000;

export interface MatrixColumn {
  id: number;
  name: string;
}

/** A phenotype, marker or probe set in a dataset. */
export interface PromotedFeature {
  /** The full identifier. */
  id: string;
  /** As it was submitted. */
  name: string;
  /** Of its page. */
  path: string;
  /** Its trait number, or the id of its marker or probe set. */
  recordId: number;
  /** Rises in the dataset's order. */
  position: number;
  /** Named as in staging, with no entry for an empty field. */
  fields: Record<string, string>;
  valueCount: number;
  mean: number | null;
  receiptId: number;
  stagedFeatureId: number;
}

/** Each vector has a place for each of the matrix's samples, with `NaN` for a missing value. */
export interface PromotedRow extends Record<Layer, Float64Array> {
  feature: PromotedFeature;
  /** The calls of the matrix's founders. */
  founders: Float64Array;
}

export interface FeaturePage {
  features: PromotedFeature[];
  previous?: Paging;
  next?: Paging;
}

export interface MatrixShape<Of extends Dataset> {
  dataset: Of;
  clearance: Clearance;
  samples: readonly MatrixColumn[];
  founders: readonly MatrixColumn[];
  /** Whether a retraction has touched the dataset since it was opened. */
  hasChanged?: () => Promise<boolean>;
  conditions?: readonly { sql: string; values: SqlValue[] }[];
}

type FeatureRow = Omit<PromotedFeature, 'id' | 'path' | 'fields'> & {
  label: string | number;
  otherFields: string | null;
} & Record<`field_${string}`, SqlValue>;

/** A promoted dataset of any kind, as features by samples. It always leaves out what its clearance does not cover. */
export class PromotedMatrix<Of extends Dataset = Dataset> {
  readonly dataset: Of;
  /** In the dataset's order; for phenotypes, the population's. */
  readonly samples: readonly MatrixColumn[];
  readonly founders: readonly MatrixColumn[];
  private readonly source: FeatureSource;

  constructor(
    private readonly database: EntityManager,
    private readonly shape: MatrixShape<Of>,
  ) {
    ({ dataset: this.dataset, samples: this.samples, founders: this.founders } = shape);
    this.source = FEATURE_SOURCES[shape.dataset.kind];
  }

  /** The features that have every word in their name, description, units or gene symbol. */
  matching(search: string): PromotedMatrix<Of> {
    const sql = this.source.search;
    return searchWords(search).reduce<PromotedMatrix<Of>>(
      (matrix, word) => matrix.where(sql, ...Array.from(sql.matchAll(/\?/g), () => word)),
      this,
    );
  }

  upTo(position: number): PromotedMatrix<Of> {
    return this.where(`${this.source.position} <= ?`, position);
  }

  /** By the last part of its full identifier. */
  async find(label: string): Promise<PromotedRow | undefined> {
    const features = await this.where(this.source.labelled, nameKey(label)).features({}, 1);
    return (await this.withVectors(features))[0];
  }

  async page(paging: Paging): Promise<FeaturePage> {
    const features = await this.features(paging, PAGE_SIZE);
    const ifAny = async (beyond: Paging): Promise<Paging | undefined> =>
      (await this.features(beyond, 1)).length > 0 ? beyond : undefined;
    const [first, last] = [features[0], features.at(-1)];
    return {
      features,
      previous: first && (await ifAny({ before: first.position })),
      next: last && (await ifAny({ after: last.position })),
    };
  }

  /** Every feature with its vectors, in order and in bounded memory. */
  async *rows(): AsyncGenerator<PromotedRow> {
    for await (const batch of this.batches()) yield* batch;
  }

  async *tidyRows(): AsyncGenerator<TidyRow[]> {
    for await (const batch of this.batches()) {
      const rows: TidyRow[] = [];
      for (const { feature, value: values, se, n } of batch) {
        this.samples.forEach(({ name: sample }, at) => {
          const value = orNull(values[at]);
          if (value !== null)
            rows.push({
              trait: feature.name,
              sample,
              value,
              se: orNull(se[at]),
              n: orNull(n[at]),
              id: feature.id,
            });
        });
      }
      yield rows;
    }
  }

  /** Without their vectors, in order. */
  async features({ after = 0, before }: Paging, limit: number): Promise<PromotedFeature[]> {
    const { from, id, position, name, label, mean, fields, otherFields } = this.source;
    const { conditions = [], clearance } = this.shape;
    const columns = Object.entries(fields).map(([field, column]) => `${column} AS field_${field}`);
    const where = [
      under(this.dataset.key, 'x'),
      visibleWith(clearance, 'x.ReceiptId'),
      `${position} ${before === undefined ? '>' : '<'} ?`,
      ...conditions.map(({ sql }) => `(${sql})`),
    ];
    const rows = await this.database.query<FeatureRow[]>(
      `SELECT ${id[0]} AS recordId, ${position} AS position, ${name} AS name, ${label} AS label, ${mean} AS mean,
         x.ValueCount AS valueCount, x.ReceiptId AS receiptId, x.StagedFeatureId AS stagedFeatureId,
         ${otherFields} AS otherFields, ${columns.join(', ')}
       FROM ${from} WHERE ${where.join(' AND ')}
       ORDER BY ${position} ${before === undefined ? 'ASC' : 'DESC'} LIMIT ${limit}`,
      [before ?? after, ...conditions.flatMap(({ values }) => values)],
    );
    return (before === undefined ? rows : rows.reverse()).map((row) => this.featureOf(row));
  }

  private where(sql: string, ...values: SqlValue[]): PromotedMatrix<Of> {
    const conditions = [...(this.shape.conditions ?? []), { sql, values }];
    return new PromotedMatrix(this.database, { ...this.shape, conditions });
  }

  private featureOf(row: FeatureRow): PromotedFeature {
    const { name, label, recordId, position, valueCount, mean, receiptId, stagedFeatureId } = row;
    const { kind, id, path } = this.dataset;
    const own = Object.keys(this.source.fields)
      .map((field) => [field, String(row[`field_${field}`] ?? '')] as const)
      .filter(([, text]) => text !== '');
    return {
      id: `${id}/${fullIdentifier(label)}`,
      name,
      path: `${path}/${kind === 'phenotypes' ? `${kind}/` : ''}${encodeURIComponent(label)}`,
      fields: {
        ...Object.fromEntries(own),
        ...(JSON.parse(row.otherFields ?? '{}') as Record<string, string>),
      },
      ...{ recordId, position, valueCount, mean, receiptId, stagedFeatureId },
    };
  }

  private async *batches(): AsyncGenerator<PromotedRow[]> {
    const pages = keyedPages<PromotedFeature>((last) =>
      this.features({ after: last?.position }, BATCH_FEATURES),
    );
    const weight = { of: (): number => this.samples.length, heaviest: BATCH_CELLS };
    for await (const page of pages) {
      for (const batch of batches(page, BATCH_FEATURES, weight)) yield await this.withVectors(batch);
    }
    // A retraction between two pages, or two passes, must not be taken for the end of the data.
    if (await this.shape.hasChanged?.()) throw changedMeanwhile();
  }

  private async withVectors(features: readonly PromotedFeature[]): Promise<PromotedRow[]> {
    if (features.length === 0) return [];
    const { samples, founders, source } = this;
    const empty = ({ length }: readonly MatrixColumn[]): Float64Array => new Float64Array(length).fill(NaN);
    const rows = features.map((feature) => ({
      feature,
      value: empty(samples),
      se: empty(samples),
      n: empty(samples),
      founders: empty(founders),
    }));
    if (founders.length > 0) await this.fill(rows, 'founders', ['GenoFounderData', 'value']);
    if (source.layers.se) await this.fill(rows, 'se', source.layers.se);
    if (source.layers.n) await this.fill(rows, 'n', source.layers.n);
    // The values are read last: if they are all still there, so was the rest.
    const found = source.layers.value && (await this.fill(rows, 'value', source.layers.value));
    if (found !== features.reduce((sum, { valueCount }) => sum + valueCount, 0)) throw changedMeanwhile();
    return rows;
  }

  /** Gives how many numbers it placed. */
  private async fill(
    rows: readonly PromotedRow[],
    vector: Layer | 'founders',
    [table, column]: [string, string],
  ): Promise<number> {
    const [columns, columnId] =
      vector === 'founders' ? [this.founders, 'FounderId'] : [this.samples, 'StrainId'];
    const places = new Map(columns.map(({ id }, at) => [id, at]));
    const vectors = new Map(rows.map((row) => [row.feature.recordId, row[vector]]));
    const featureId = this.source.id[1];
    const cells = await this.database.query<{ feature: number; sample: number; value: number }[]>(
      `SELECT ${featureId} AS feature, ${columnId} AS sample, ${column} AS value FROM ${table}
       WHERE ${under(this.dataset.key)} AND ${featureId} IN (${[...vectors.keys()].join(', ')})`,
    );
    for (const { feature, sample, value } of cells) {
      const [numbers, at] = [vectors.get(feature), places.get(sample)];
      if (!numbers || at === undefined)
        throw new Error(`${table} has a row for no sample of ${this.dataset.id}.`);
      numbers[at] = value;
    }
    return cells.length;
  }
}
