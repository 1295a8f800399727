import type { EntityManager } from 'typeorm';
import { type CatalogWrite, insertRows, readCounter } from '../catalog/index.js';

/** Something that a submission says of a catalog record, where the catalog says otherwise and is not changed. */
export interface Difference {
  subject: 'sample' | 'marker' | 'probe set';
  name: string;
  field: string;
  /** Empty if the catalog has nothing there, and null if what it has is confidential. */
  kept: string | null;
  submitted: string;
}

const TABLE = 'ReceiptDifference';

export async function recordDifferences(
  write: CatalogWrite,
  differences: readonly Difference[],
): Promise<void> {
  const { receiptId, transaction } = write;
  if (differences.length === 0) return;
  if (receiptId === null) throw new Error('Only a promotion records differences.');
  const firstId = await write.reserveIds(TABLE, { receiptId }, differences.length);
  await insertRows(
    transaction,
    TABLE,
    differences.map((difference, at) => ({ receiptId, id: firstId + at, ...difference })),
  );
}

export function countDifferences(database: EntityManager, receiptId: number): Promise<number> {
  return readCounter(database, `${TABLE}/${receiptId}`);
}

/** They are numbered from 1 without gaps, so the page after `offset` is a range of the key. */
export function listDifferences(
  database: EntityManager,
  receiptId: number,
  offset: number,
  limit: number,
): Promise<Difference[]> {
  return database.query(
    `SELECT Subject AS subject, Name AS name, Field AS field, Kept AS kept, Submitted AS submitted
     FROM ${TABLE} WHERE ReceiptId = ? AND Id > ? ORDER BY Id LIMIT ${limit}`,
    [receiptId, offset],
  );
}
