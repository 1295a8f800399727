import { type Schema, SchemaMigration } from '../schema-migration.js';

export default class Review1790000000006 extends SchemaMigration {
  protected async change(schema: Schema): Promise<void> {
    const ofSubmission = 'FOREIGN KEY (submissionId) REFERENCES gr_submission (id)';
    await schema.table('gr_assignment', [
      'submissionId INT NOT NULL PRIMARY KEY',
      'userId INT NOT NULL',
      ofSubmission,
    ]);

    await schema.table('gr_round', [
      'submissionId INT NOT NULL',
      'round INT NOT NULL',
      'revision INT NOT NULL',
      'at BIGINT NOT NULL',
      `outline ${schema.longText} NOT NULL`,
      'jobId INT',
      `comparisons ${schema.longText}`,
      'PRIMARY KEY (submissionId, round)',
      ofSubmission,
    ]);

    await schema.table('gr_look', [
      'submissionId INT NOT NULL',
      'userId INT NOT NULL',
      'round INT NOT NULL',
      'decision VARCHAR(32)',
      'PRIMARY KEY (submissionId, userId, round)',
      ofSubmission,
    ]);
  }
}
