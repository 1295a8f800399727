import type Database from 'better-sqlite3';
import { insertInto, selectFrom } from './value-sql.js';
import type { Block, BulkValues, ValueRow, ValueTable } from './value-table.js';

export class SqliteValues implements BulkValues {
  constructor(private readonly database: Database.Database) {}

  write(table: ValueTable, { features, samples }: Block): Promise<void> {
    const insert = this.database.prepare(
      `${insertInto(table)} (${Object.values(table.dataset).join(', ')}, ?, ?, ?)`,
    );
    for (const { id, numbers } of features) {
      for (const sample of samples) {
        const value = numbers[sample.stagedId] ?? NaN;
        if (!Number.isNaN(value)) insert.run(id, sample.id, value);
      }
    }
    return Promise.resolve();
  }

  read(table: ValueTable, featureIds: readonly number[]): Promise<ValueRow[]> {
    return Promise.resolve(this.database.prepare<[], ValueRow>(selectFrom(table, featureIds)).raw().all());
  }
}
