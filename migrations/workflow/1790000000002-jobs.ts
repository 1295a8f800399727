import { type Schema, SchemaMigration } from '../schema-migration.js';

export default class Jobs1790000000002 extends SchemaMigration {
  protected async change(schema: Schema): Promise<void> {
    await schema.table('gr_job', [
      `id ${schema.serial}`,
      'name VARCHAR(64) NOT NULL',
      `payload ${schema.longText} NOT NULL`,
      'title TEXT NOT NULL',
      'ownerId INT NOT NULL',
      'submissionId INT',
      'nextUrl TEXT NOT NULL',
      'retryUrl TEXT',
      'advice TEXT',
      'cancellable BOOLEAN NOT NULL',
      'state VARCHAR(16) NOT NULL',
      'ending VARCHAR(16)',
      'progress DOUBLE NOT NULL',
      'activity TEXT',
      `log ${schema.longText} NOT NULL`,
      `error ${schema.longText}`,
      'attempt INT NOT NULL',
      'interruptions INT NOT NULL',
      'failedRecoveries INT NOT NULL DEFAULT 0',
      'leaseUntil BIGINT',
      'holder TEXT',
      'createdAt BIGINT NOT NULL',
      'startedAt BIGINT',
      'endedAt BIGINT',
    ]);
    await schema.index('gr_job', ['state']);
    await schema.index('gr_job', ['submissionId']);
    // It covers the metrics' queries, which would otherwise read every job's log.
    await schema.index('gr_job', ['name', 'state', 'createdAt', 'startedAt', 'endedAt']);
  }
}
