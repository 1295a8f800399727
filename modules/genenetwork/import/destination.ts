import Database from 'better-sqlite3';
import type { EntityManager } from 'typeorm';
import {
  CatalogWrite,
  insertRows,
  type KeyPrefix,
  placeholders,
  type SqlValue,
  under,
} from '../../catalog/index.js';
import type { MainStore } from '../../database/index.js';

export type Row = Record<string, SqlValue>;

/** The rows of one table under one parent. */
export interface Shelf {
  table: string;
  parent: KeyPrefix;
}

export interface StoredRecord extends Row {
  id: number;
  name: string;
  nameKey: string;
  classicId: number | null;
}

export interface RecordSearch {
  nameKeys: readonly string[];
  classicIds: readonly number[];
  columns: readonly string[];
}

/** All that an import can do to the catalog. */
export interface Destination {
  readonly database: EntityManager;
  find(shelf: Shelf, search: RecordSearch): Promise<StoredRecord[]>;
  /** Gives the first of `count` consecutive ids. */
  reserve(shelf: Shelf, count: number): Promise<number>;
  insert(shelf: Shelf, rows: readonly Row[]): Promise<void>;
  /** Gives a record that has no classic id one. */
  link(shelf: Shelf, record: StoredRecord, classicId: number): Promise<void>;
}

/** Runs one step, all or nothing, with a species' records to itself. */
export type Writer = <Result>(
  species: string,
  step: (destination: Destination) => Promise<Result>,
) => Promise<Result>;

/** Long enough to wait for a promotion in the same species. */
const PATIENCE_MS = 600_000;

async function findStored(
  database: EntityManager,
  { table, parent }: Shelf,
  search: RecordSearch,
): Promise<StoredRecord[]> {
  const selected = ['id', 'name', 'nameKey', 'classicId', ...search.columns].map(
    (column) => `${column} AS ${column}`,
  );
  const found: StoredRecord[] = [];
  for (const [column, values] of [
    ['NameKey', search.nameKeys],
    ['ClassicId', search.classicIds],
  ] as const) {
    if (values.length === 0) continue;
    const conditions = [under(parent), `${column} IN (${placeholders(values)})`].filter(Boolean);
    found.push(
      ...(await database.query<StoredRecord[]>(
        `SELECT ${selected.join(', ')} FROM ${table} WHERE ${conditions.join(' AND ')}`,
        [...values],
      )),
    );
  }
  return found;
}

export function catalogWriter(store: MainStore): Writer {
  return (species, step) =>
    store.transaction(
      async (database) => {
        const write = await CatalogWrite.open(database, species);
        return step({
          database,
          find: (shelf, search) => findStored(database, shelf, search),
          reserve: ({ table, parent }, count) => write.reserveIds(table, parent, count),
          insert: ({ table, parent }, rows) =>
            insertRows(
              database,
              table,
              rows.map((row) => ({ ...parent, ...row })),
            ),
          link: ({ table, parent }, { id }, classicId) =>
            database.query(
              `UPDATE ${table} SET ClassicId = ? WHERE ${under({ ...parent, id })} AND ClassicId IS NULL`,
              [classicId],
            ),
        });
      },
      { patienceMs: PATIENCE_MS },
    );
}

function keyOf({ table, parent }: Shelf): string {
  return [table, ...Object.values(parent)].join('/');
}

/** For a dry run. It reads the catalog, and keeps the names that it would have written in a temporary file. */
export class Rehearsal implements Destination {
  private readonly scratch = new Database('').exec(
    'CREATE TABLE record (shelf, nameKey, id, name, classicId, PRIMARY KEY (shelf, nameKey)) WITHOUT ROWID; BEGIN',
  );
  private readonly put = this.scratch.prepare('INSERT INTO record VALUES (?, ?, ?, ?, ?)');
  private readonly get = this.scratch.prepare<[string, string], StoredRecord>(
    'SELECT id, name, nameKey, classicId FROM record WHERE shelf = ? AND nameKey = ?',
  );
  /** Negative, so that nothing in the catalog is under them. */
  private lowestId = 0;

  constructor(readonly database: EntityManager) {}

  readonly writer: Writer = (_species, step) => step(this);

  async find(shelf: Shelf, search: RecordSearch): Promise<StoredRecord[]> {
    const rehearsed = search.nameKeys.flatMap((key) => this.get.get(keyOf(shelf), key) ?? []);
    const keys = new Set(rehearsed.map(({ nameKey }) => nameKey));
    return [
      ...rehearsed,
      ...(await findStored(this.database, shelf, search)).filter(({ nameKey }) => !keys.has(nameKey)),
    ];
  }

  reserve(_shelf: Shelf, count: number): Promise<number> {
    return Promise.resolve((this.lowestId -= count));
  }

  insert(shelf: Shelf, rows: readonly Row[]): Promise<void> {
    for (const { nameKey, id, name, classicId = null } of rows) {
      if (nameKey !== undefined) this.put.run(keyOf(shelf), nameKey, id, name, classicId);
    }
    return Promise.resolve();
  }

  link(shelf: Shelf, record: StoredRecord, classicId: number): Promise<void> {
    return this.insert(shelf, [{ ...record, classicId }]);
  }

  close(): void {
    this.scratch.close();
  }
}
