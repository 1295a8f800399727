import { type Schema, SchemaMigration } from '../schema-migration.js';

export default class Submissions1790000000003 extends SchemaMigration {
  protected async change(schema: Schema): Promise<void> {
    await schema.table('gr_submission', [
      `id ${schema.serial}`,
      'title VARCHAR(255) NOT NULL',
      'description TEXT NOT NULL',
      'ownerId INT NOT NULL',
      `target ${schema.longText} NOT NULL`,
      'startedFromId INT',
      'state VARCHAR(24) NOT NULL',
      'returnState VARCHAR(24) NOT NULL',
      'revision INT NOT NULL',
      'round INT NOT NULL',
      'stagingFile VARCHAR(64)',
      'unread BOOLEAN NOT NULL',
      'jobId INT',
      `pendingEdit ${schema.longText}`,
      'counts TEXT NOT NULL',
      'errors BIGINT NOT NULL',
      'warnings BIGINT NOT NULL',
      `reason ${schema.longText}`,
      `failure ${schema.longText}`,
      'createdAt BIGINT NOT NULL',
      'updatedAt BIGINT NOT NULL',
      'submittedAt BIGINT',
      'FOREIGN KEY (ownerId) REFERENCES gr_user (id)',
    ]);
    await schema.index('gr_submission', ['ownerId']);
    await schema.index('gr_submission', ['state']);

    await schema.table('gr_upload', [
      `id ${schema.serial}`,
      'submissionId INT NOT NULL',
      'name VARCHAR(255) NOT NULL',
      'sha256 CHAR(64) NOT NULL',
      'bytes BIGINT NOT NULL',
      'url TEXT',
      'uploaderId INT NOT NULL',
      'addedIn INT NOT NULL',
      'replacedIn INT',
      'createdAt BIGINT NOT NULL',
      'FOREIGN KEY (submissionId) REFERENCES gr_submission (id)',
    ]);
    await schema.index('gr_upload', ['submissionId']);
    await schema.index('gr_upload', ['uploaderId', 'sha256', 'bytes']);
    await schema.index('gr_upload', ['sha256']);

    await schema.table('gr_event', [
      `id ${schema.serial}`,
      'submissionId INT NOT NULL',
      'type VARCHAR(32) NOT NULL',
      'actorId INT',
      'revision INT NOT NULL',
      `details ${schema.longText} NOT NULL`,
      'at BIGINT NOT NULL',
    ]);
    await schema.index('gr_event', ['submissionId', 'id']);
  }
}
