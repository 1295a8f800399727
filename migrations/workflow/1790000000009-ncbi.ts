import { type Schema, SchemaMigration } from '../schema-migration.js';

export default class Ncbi1790000000009 extends SchemaMigration {
  protected async change(schema: Schema): Promise<void> {
    await schema.table('gr_ncbi_answer', [
      'source VARCHAR(16) NOT NULL',
      'term VARCHAR(400) NOT NULL',
      `record ${schema.longText}`,
      'expiresAt BIGINT NOT NULL',
      'PRIMARY KEY (source, term)',
    ]);
    await schema.table('gr_ncbi_turn', ['freeAt BIGINT NOT NULL PRIMARY KEY']);
    await schema.runner.query('DELETE FROM gr_ncbi_turn');
    await schema.runner.query('INSERT INTO gr_ncbi_turn VALUES (0)');
  }
}
