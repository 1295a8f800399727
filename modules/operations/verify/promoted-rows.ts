import type { EntityManager } from 'typeorm';
import { keyedPages, type KeyPrefix, type Receipt, type SqlValue, under } from '../../catalog/index.js';
import type { Matrix, RecordTable, ValueTable } from './promoted-tables.js';

const PAGE_ROWS = 500;
const PAGE_CELLS = 100_000;

type Row = Record<string, SqlValue>;

export interface Member {
  id: number;
  name: string;
}

/** One feature's numbers in one table, by the id of the sample or founder, in the order of those ids. */
export interface StoredVector {
  table: ValueTable;
  dataset: KeyPrefix;
  featureId: number;
  stagedFeatureId: number;
  numbers: Map<number, number>;
}

/** Reads what the main database has under one receipt, a bounded page at a time. */
export class PromotedRows {
  private constructor(
    private readonly database: EntityManager,
    readonly receipt: Receipt,
    /** The population's samples. */
    readonly members: readonly Member[],
  ) {}

  static async open(database: EntityManager, receipt: Receipt): Promise<PromotedRows> {
    const { speciesId, populationId } = receipt;
    const members = await database.query<Member[]>(
      `SELECT s.Id AS id, s.Name AS name
       FROM StrainXRef x JOIN Strain s ON s.SpeciesId = x.SpeciesId AND s.Id = x.StrainId
       WHERE ${under({ speciesId, populationId }, 'x')}`,
    );
    return new PromotedRows(database, receipt, members);
  }

  async *records(
    table: RecordTable,
    pageRows = PAGE_ROWS,
  ): AsyncGenerator<{ parent: KeyPrefix; rows: Row[] }> {
    const { speciesId, submissionId } = this.receipt;
    const { name, columns, parents, own } = table;
    const [id = ''] = columns;
    const key = Object.entries(parents.key).map(([part, column]) => `${column} AS ${part}`);
    const found = await this.database.query<KeyPrefix[]>(
      `SELECT DISTINCT ${key.join(', ')} FROM ${parents.table} WHERE ${under({ speciesId, receiptId: submissionId })}`,
    );
    for (const parent of found) {
      const pages = keyedPages<Row>((last) =>
        this.database.query(
          `SELECT ${columns.map((column) => `t.${column} AS ${column}`).join(', ')} FROM ${name} t
           WHERE ${under(parent, 't')} AND ${own?.(submissionId) ?? 'TRUE'} ${last ? `AND t.${id} > ${Number(last[id])}` : ''}
           ORDER BY t.${id} LIMIT ${pageRows}`,
        ),
      );
      for await (const rows of pages) yield { parent, rows };
    }
  }

  /** A feature that has no numbers in a table is given too. */
  async *vectors({ features, featureColumn, values }: Matrix): AsyncGenerator<StoredVector> {
    const [id = ''] = features.columns;
    const pageRows = Math.min(PAGE_ROWS, Math.ceil(PAGE_CELLS / (this.members.length + 1)));
    for await (const { parent: dataset, rows } of this.records(features, pageRows)) {
      for (const table of values) {
        const vectors = new Map(
          rows.map((row): [number, StoredVector] => {
            const [featureId, stagedFeatureId] = [Number(row[id]), Number(row.stagedFeatureId)];
            return [featureId, { table, dataset, featureId, stagedFeatureId, numbers: new Map() }];
          }),
        );
        const cells = await this.database.query<Record<'feature' | 'sample' | 'number', number>[]>(
          `SELECT ${featureColumn} AS feature, ${table.of} AS sample, ${table.column} AS number FROM ${table.name}
           WHERE ${under(dataset)} AND ${featureColumn} IN (${[...vectors.keys()].join(', ')})
           ORDER BY ${featureColumn}, ${table.of}`,
        );
        for (const { feature, sample, number } of cells) vectors.get(feature)?.numbers.set(sample, number);
        yield* vectors.values();
      }
    }
  }
}
