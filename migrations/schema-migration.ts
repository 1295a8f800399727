import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Writes one schema for both databases. Released migrations depend on exactly what it emits. */
export class Schema {
  readonly isMariaDb: boolean;
  /** A primary key that counts up by itself and never gives a number twice. */
  readonly serial: string;
  /** Text of any length. */
  readonly longText: string;

  constructor(readonly runner: QueryRunner) {
    this.isMariaDb = runner.dataSource.options.type === 'mariadb';
    this.serial = this.isMariaDb
      ? 'INT NOT NULL AUTO_INCREMENT PRIMARY KEY'
      : 'INTEGER PRIMARY KEY AUTOINCREMENT';
    this.longText = this.isMariaDb ? 'LONGTEXT' : 'TEXT';
  }

  /**
   * Text compares byte for byte, as on SQLite. MariaDB cannot roll a schema change back, so a migration
   * that was interrupted runs again over the tables that it had made.
   * A `clustered` table is stored in the order of its key on SQLite too.
   */
  async table(name: string, definitions: string[], { clustered = false } = {}): Promise<void> {
    const sqliteOptions = clustered ? 'WITHOUT ROWID' : '';
    const options = this.isMariaDb
      ? 'ENGINE=InnoDB CHARSET=utf8mb4 COLLATE=utf8mb4_nopad_bin'
      : sqliteOptions;
    await this.runner.query(`CREATE TABLE IF NOT EXISTS ${name} (${definitions.join(', ')}) ${options}`);
  }

  async index(table: string, columns: string[]): Promise<void> {
    const name = `${table}_by_${columns.join('_')}`.slice(0, 64);
    await this.runner.query(`CREATE INDEX IF NOT EXISTS ${name} ON ${table} (${columns.join(', ')})`);
  }
}

/** TypeORM orders migrations by the timestamp that ends each class's name. */
export abstract class SchemaMigration implements MigrationInterface {
  protected abstract change(schema: Schema): Promise<void>;

  up(runner: QueryRunner): Promise<void> {
    return this.change(new Schema(runner));
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations only go forward. Restore a backup to go back.'));
  }
}
