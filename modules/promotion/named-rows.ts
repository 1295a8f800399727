import type { EntityManager } from 'typeorm';
import { batches, type KeyPrefix, placeholders, under } from '../catalog/index.js';
import { nameKey } from '../words/index.js';
import type { Row } from './ledger.js';
import type { Promotion } from './promotion-part.js';

/** The records under one parent, in a table where a name is unique there. */
export interface NamedRows {
  table: string;
  parent: KeyPrefix;
  /** To read besides those of a `NamedRow`. */
  columns?: readonly string[];
}

export interface NamedRow {
  id: number;
  name: string;
  nameKey: string;
}

/** Keyed by `nameKey`. Without names, it gives them all. */
export async function findByName<Columns = object>(
  database: EntityManager,
  { table, parent, columns = [] }: NamedRows,
  names?: readonly string[],
): Promise<Map<string, NamedRow & Columns>> {
  const selected = ['id', 'name', 'nameKey', ...columns].map((column) => `${column} AS ${column}`);
  const select = `SELECT ${selected.join(', ')} FROM ${table} WHERE ${under(parent)}`;
  const found = new Map<string, NamedRow & Columns>();
  for (const keys of names ? batches(names.map(nameKey)) : [undefined]) {
    const sql = keys ? `${select} AND NameKey IN (${placeholders(keys)})` : select;
    for (const row of await database.query<(NamedRow & Columns)[]>(sql, keys)) found.set(row.nameKey, row);
  }
  return found;
}

export async function findOneByName<Columns = object>(
  database: EntityManager,
  rows: NamedRows,
  name: string,
): Promise<(NamedRow & Columns) | undefined> {
  return (await findByName<Columns>(database, rows, [name])).get(nameKey(name));
}

/** How the row of a record that this promotion adds begins. */
export function namedRow({ receipt }: Promotion, id: number, name: string): Row {
  return { id, name: name.trim(), nameKey: nameKey(name), receiptId: receipt.submissionId };
}

/** Adds one record, reads it back and gives its id. */
export async function addNamed(
  promotion: Promotion,
  { table, parent }: NamedRows,
  name: string,
  details: Row = {},
): Promise<number> {
  const id = await promotion.write.reserveIds(table, parent, 1);
  await promotion.ledger.addRows(table, parent, [{ ...namedRow(promotion, id, name), ...details }]);
  return id;
}
