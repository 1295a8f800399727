import { type Schema, SchemaMigration } from '../schema-migration.js';

export default class Retention1790000000011 extends SchemaMigration {
  protected async change(schema: Schema): Promise<void> {
    await schema.table('gr_leftover', [
      `id ${schema.serial}`,
      'kind VARCHAR(16) NOT NULL',
      'name VARCHAR(255) NOT NULL',
    ]);
  }
}
