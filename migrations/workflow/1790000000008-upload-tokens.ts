import { type Schema, SchemaMigration } from '../schema-migration.js';

export default class UploadTokens1790000000008 extends SchemaMigration {
  protected async change(schema: Schema): Promise<void> {
    await schema.table('gr_upload_token', [
      'userId INT NOT NULL',
      'token CHAR(32) NOT NULL',
      'sha256 CHAR(64) NOT NULL',
      'submissionId INT NOT NULL',
      'PRIMARY KEY (userId, token)',
      'FOREIGN KEY (userId) REFERENCES gr_user (id)',
      'FOREIGN KEY (submissionId) REFERENCES gr_submission (id)',
    ]);
  }
}
