import type { Connection } from './connection.js';

/** A table of named JSON values. */
export class JsonTable<Shape> {
  constructor(
    private readonly connection: Connection,
    private readonly table: 'meta' | 'setting',
  ) {}

  get<Key extends keyof Shape & string>(key: Key): Shape[Key] | undefined {
    const row = this.connection
      .sql<{ value: string }>(`SELECT value FROM ${this.table} WHERE key = ?`)
      .get(key);
    return row && (JSON.parse(row.value) as Shape[Key]);
  }

  set<Key extends keyof Shape & string>(key: Key, value: Shape[Key] | undefined): void {
    if (value === undefined) this.connection.sql(`DELETE FROM ${this.table} WHERE key = ?`).run(key);
    else this.connection.sql(`REPLACE INTO ${this.table} VALUES (?, ?)`).run(key, JSON.stringify(value));
  }
}
