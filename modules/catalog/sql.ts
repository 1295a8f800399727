import type { EntityManager } from 'typeorm';

export type SqlValue = string | number | null;

/** The values of some leading columns of a hierarchical key, oldest ancestor first. */
export type KeyPrefix = Readonly<Record<string, number>>;

export function onMariaDb(database: EntityManager): boolean {
  return database.dataSource.options.type === 'mariadb';
}

/** `?, ?, ?` */
export function placeholders(values: readonly unknown[]): string {
  return values.map(() => '?').join(', ');
}

/** The condition for the rows under a key. Ids are numbers, so they are safe to write out. */
export function under(key: KeyPrefix, table?: string): string {
  return Object.entries(key)
    .map(([column, id]) => `${table ? `${table}.` : ''}${column} = ${id}`)
    .join(' AND ');
}

/** Consecutive runs that hold at most `most` items, and little more than `heaviest` in weight. */
export function* batches<Item>(
  items: Iterable<Item>,
  most = 500,
  weight?: { of: (item: Item) => number; heaviest: number },
): Generator<Item[]> {
  let batch: Item[] = [];
  let total = 0;
  for (const item of items) {
    batch.push(item);
    total += weight?.of(item) ?? 0;
    if (batch.length >= most || (weight && total >= weight.heaviest)) {
      yield batch;
      batch = [];
      total = 0;
    }
  }
  if (batch.length > 0) yield batch;
}

/** Reads page after page, each continuing from the last row of the one before. */
export async function* keyedPages<Row>(
  read: (last: Row | undefined) => Promise<Row[]>,
): AsyncGenerator<Row[]> {
  for (let page = await read(undefined); page.length > 0; page = await read(page.at(-1))) yield page;
}

/** Inserts rows that all have the same columns, in statements well under either database's limits. */
export async function insertRows(
  transaction: EntityManager,
  table: string,
  rows: readonly Readonly<Record<string, SqlValue>>[],
  parent: KeyPrefix = {},
): Promise<void> {
  const columns = Object.keys(rows[0] ?? {});
  const tuple = `(${[...Object.values(parent), placeholders(columns)].join(', ')})`;
  const tuples = rows.map((row) => columns.map((column) => row[column]));
  const characters = (values: unknown[]): number =>
    values.reduce<number>((sum, value) => sum + (typeof value === 'string' ? value.length : 0), 0);
  for (const batch of batches(tuples, 500, { of: characters, heaviest: 200_000 })) {
    await transaction.query(
      `INSERT INTO ${table} (${[...Object.keys(parent), ...columns].join(', ')}) VALUES ${batch.map(() => tuple).join(', ')}`,
      new Array<unknown>().concat(...batch),
    );
  }
}
