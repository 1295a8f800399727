import type { EntityManager } from 'typeorm';
import { onMariaDb } from './sql.js';

/**
 * Adds to a counter, which starts at 0, and gives what it has reached. The counter stays locked until
 * the transaction ends, so adding 0 takes a lock on any name.
 */
export async function advanceCounter(transaction: EntityManager, scope: string, by: number): Promise<number> {
  // The short wait hands control back to the store, which tries again for as long as its caller is patient.
  const upsert = onMariaDb(transaction)
    ? `SET STATEMENT innodb_lock_wait_timeout = 3 FOR
       INSERT INTO Counter VALUES (?, ?) ON DUPLICATE KEY UPDATE Reached = Reached + ?`
    : 'INSERT INTO Counter VALUES (?, ?) ON CONFLICT DO UPDATE SET Reached = Reached + ?';
  await transaction.query(upsert, [scope, by, by]);
  return readCounter(transaction, scope);
}

export async function readCounter(database: EntityManager, scope: string): Promise<number> {
  const [row] = await database.query<{ reached: number }[]>(
    'SELECT Reached AS reached FROM Counter WHERE Scope = ?',
    [scope],
  );
  return row?.reached ?? 0;
}
