import { type Schema, SchemaMigration } from '../schema-migration.js';

export default class Mapping1790000000007 extends SchemaMigration {
  protected async change(schema: Schema): Promise<void> {
    await schema.table('gr_mapping', [
      `id ${schema.serial}`,
      'submissionId INT NOT NULL',
      'revision INT NOT NULL',
      `model ${schema.longText} NOT NULL`,
      `genotypes ${schema.longText} NOT NULL`,
      'traitKey VARCHAR(64) NOT NULL',
      'modelKey VARCHAR(64) NOT NULL',
      'jobId INT NOT NULL',
      'requestedAt BIGINT NOT NULL',
      'FOREIGN KEY (submissionId) REFERENCES gr_submission (id) ON DELETE CASCADE',
    ]);
    await schema.index('gr_mapping', ['submissionId', 'traitKey']);
  }
}
