import { type Schema, SchemaMigration } from '../schema-migration.js';

export default class Sharing1790000000005 extends SchemaMigration {
  protected async change(schema: Schema): Promise<void> {
    await schema.table('gr_collaborator', [
      'submissionId INT NOT NULL',
      'userId INT NOT NULL',
      'access VARCHAR(8) NOT NULL',
      'addedAt BIGINT NOT NULL',
      'PRIMARY KEY (submissionId, userId)',
      'FOREIGN KEY (submissionId) REFERENCES gr_submission (id)',
      'FOREIGN KEY (userId) REFERENCES gr_user (id)',
    ]);
    await schema.index('gr_collaborator', ['userId']);

    await schema.table('gr_analyst_opening', [
      'submissionId INT NOT NULL PRIMARY KEY',
      'openedAt BIGINT NOT NULL',
      'FOREIGN KEY (submissionId) REFERENCES gr_submission (id)',
    ]);

    await schema.table('gr_preview_link', [
      `id ${schema.serial}`,
      'submissionId INT NOT NULL',
      'digest CHAR(64) NOT NULL UNIQUE',
      'label VARCHAR(255) NOT NULL',
      'createdAt BIGINT NOT NULL',
      'expiresAt BIGINT NOT NULL',
      'revokedAt BIGINT',
      'FOREIGN KEY (submissionId) REFERENCES gr_submission (id)',
    ]);
    await schema.index('gr_preview_link', ['submissionId']);
  }
}
