import { type Schema, SchemaMigration } from '../schema-migration.js';

export default class Operations1790000000050 extends SchemaMigration {
  protected async change(schema: Schema): Promise<void> {
    await schema.table('gr_leftover', [
      `id ${schema.serial}`,
      'kind VARCHAR(16) NOT NULL',
      'name VARCHAR(255) NOT NULL',
    ]);
    await schema.index('gr_upload', ['sha256']);
    // It covers the metrics' queries, which would otherwise read every job's log.
    await schema.index('gr_job', ['name', 'state', 'createdAt', 'startedAt', 'endedAt']);
  }
}
