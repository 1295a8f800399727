import { type Schema, SchemaMigration } from '../schema-migration.js';

export default class ResumableUploads1790000000010 extends SchemaMigration {
  protected async change(schema: Schema): Promise<void> {
    await schema.table('gr_resumable', [
      'id CHAR(32) NOT NULL PRIMARY KEY',
      'ownerId INT NOT NULL',
      'name VARCHAR(255) NOT NULL',
      'bytes BIGINT NOT NULL',
      'sha256 CHAR(64)',
      'holder CHAR(36)',
      'wantedBy CHAR(36)',
      'touchedAt BIGINT NOT NULL',
      'FOREIGN KEY (ownerId) REFERENCES gr_user (id)',
    ]);
    await schema.index('gr_resumable', ['ownerId']);
  }
}
