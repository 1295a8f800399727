import { batches, type KeyPrefix } from '../catalog/index.js';
import { isDuplicateKey } from '../database/index.js';
import type { Row } from './ledger.js';
import type { Promotion, ReadBack } from './promotion-part.js';
import { unfitToPromote } from './staged-rows.js';
import type { Block, ValueTable } from './values/value-table.js';

/** One way through the staged data, which either writes what it is given or compares it with what was written. */
export interface Pass {
  writing: boolean;
  /** The first column of each row is its id under `parent`. */
  rows(table: string, parent: KeyPrefix, rows: readonly Row[]): Promise<void>;
  values(table: ValueTable, block: Block): Promise<void>;
}

/** Goes through `copy` now to write, and again as the read-back. */
export async function inTwoPasses(
  { ledger }: Promotion,
  copy: (pass: Pass) => Promise<void>,
): Promise<ReadBack> {
  await copy({
    writing: true,
    rows: (table, parent, rows) =>
      ledger.writeRows(table, parent, rows).catch((error: unknown) => {
        throw isDuplicateKey(error)
          ? unfitToPromote(`Two of the records for ${table} have the same name.`)
          : error;
      }),
    values: (table, block) => ledger.writeValues(table, block),
  });
  return () =>
    copy({
      writing: false,
      async rows(table, parent, rows) {
        for (const batch of batches(rows)) await ledger.verifyRows(table, parent, batch);
      },
      values: (table, block) => ledger.verifyValues(table, block),
    });
}
