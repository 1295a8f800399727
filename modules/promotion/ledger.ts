import type { EntityManager } from 'typeorm';
import { batches, insertRows, type KeyPrefix, type SqlValue, under } from '../catalog/index.js';
import { isDuplicateKey } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import { quoted } from '../words/index.js';
import { ContentHash } from './content-hash.js';
import { unfitToPromote } from './staged-rows.js';
import {
  type Block,
  type BulkValues,
  countRows,
  type ValueRow,
  type ValueTable,
} from './values/value-table.js';

export type Row = Readonly<Record<string, SqlValue>>;

export function readBackDiffers(table: string, what: string): Refusal {
  return new Refusal(
    'unavailable',
    `What the main database gave back from ${table} is not what was staged: ${what}. ` +
      'Nothing was promoted. Ask an administrator to check the database, then approve again.',
  );
}

/**
 * Writes a promotion's rows and reads them back, keeping the counts and the hash for its receipt.
 * It reads each batch straight after writing it, while the database still has those pages in memory.
 */
export class Ledger {
  readonly counts: Record<string, number> = {};
  /** Of everything that has been read back. */
  readonly hash = new ContentHash();
  /** The ids of the samples that have a row among those. */
  readonly samples = new Set<number>();

  constructor(
    private readonly transaction: EntityManager,
    private readonly bulk: BulkValues,
  ) {}

  count(table: string, rows: number): void {
    if (rows > 0) this.counts[table] = (this.counts[table] ?? 0) + rows;
  }

  /** The first column of each row is its id under `parent`. */
  async addRows(table: string, parent: KeyPrefix, rows: readonly Row[]): Promise<void> {
    await insertRows(this.transaction, table, rows, parent).catch((error: unknown) => {
      throw isDuplicateKey(error)
        ? unfitToPromote(`Two of the records for ${table} have the same name.`)
        : error;
    });
    for (const batch of batches(rows)) await this.verifyRows(table, parent, batch);
    this.count(table, rows.length);
  }

  async addValues(table: ValueTable, block: Block): Promise<void> {
    const rows = countRows(block);
    if (rows > 0) await this.bulk.write(table, block);
    await this.verifyValues(table, block);
    this.count(table.name, rows);
  }

  async readValues(table: ValueTable, features: Block['features']): Promise<ValueRow[]> {
    const ids = features.map(({ id }) => id);
    return ids.length === 0 ? [] : this.bulk.read(table, ids);
  }

  private async verifyRows(table: string, parent: KeyPrefix, rows: readonly Row[]): Promise<void> {
    const columns = Object.keys(rows[0] ?? {});
    const [idColumn] = columns;
    if (idColumn === undefined) return;
    const found = await this.transaction.query<Row[]>(
      `SELECT ${columns.map((column) => `${column} AS ${column}`).join(', ')} FROM ${table}
       WHERE ${under(parent)} AND ${idColumn} IN (${rows.map((row) => Number(row[idColumn])).join(', ')})`,
    );
    const byId = new Map(found.map((row) => [row[idColumn], row]));
    const label = [table, ...Object.values(parent)].join('/');
    for (const row of rows) {
      const id = String(row[idColumn]);
      const stored = byId.get(row[idColumn]);
      const differing = columns.find((column) => stored?.[column] !== row[column]);
      if (differing !== undefined) {
        const [staged, kept] = [row, stored].map((each) => quoted(String(each?.[differing] ?? '')));
        throw readBackDiffers(table, `the ${differing} of row ${id} is ${kept} instead of ${staged}`);
      }
      this.hash.add(`${label}/${id}`, JSON.stringify(row));
      if (typeof row.strainId === 'number') this.samples.add(row.strainId);
    }
  }

  /** The table must have exactly the block's numbers for its features: none missing, changed or added. */
  private async verifyValues(table: ValueTable, { features, samples }: Block): Promise<void> {
    const rows = await this.readValues(table, features);
    const label = [table.name, ...Object.values(table.dataset)].join('/');
    const pairs = new Float64Array(2 * samples.length);
    let next = 0;
    for (const { id, name, numbers } of features) {
      let filled = 0;
      for (const sample of samples) {
        const row = rows[next];
        const stored = row?.[0] === id && row[1] === sample.id ? row[2] : NaN;
        const staged = numbers[sample.stagedId] ?? NaN;
        // Staging holds no -0, and neither database does.
        if (stored !== staged && !(Number.isNaN(stored) && Number.isNaN(staged))) {
          const [was, is] = [staged, stored].map((value) =>
            Number.isNaN(value) ? 'missing' : String(value),
          );
          throw readBackDiffers(
            table.name,
            `${quoted(name)} for ${quoted(sample.name)} is ${is} instead of ${was}`,
          );
        }
        if (Number.isNaN(stored)) continue;
        pairs[filled++] = sample.id;
        pairs[filled++] = stored;
        next++;
      }
      if (filled > 0) this.hash.add(`${label}/${id}`, pairs.subarray(0, filled));
    }
    if (next < rows.length)
      throw readBackDiffers(table.name, 'it has a row for a sample that was not staged');
    if (table.columns[1] !== 'StrainId') return;
    for (const { id, stagedId } of samples)
      if (features.some(({ numbers }) => !Number.isNaN(numbers[stagedId] ?? NaN))) this.samples.add(id);
  }
}
