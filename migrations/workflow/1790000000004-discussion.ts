import { type Schema, SchemaMigration } from '../schema-migration.js';

/** The account lacks TRIGGER, or the binary log is on and it lacks SUPER. */
const NOT_PRIVILEGED = [1142, 1227, 1419];

async function forbid(schema: Schema, statement: 'UPDATE' | 'DELETE'): Promise<void> {
  const message = `'The audit log is append-only.'`;
  const refusal = schema.isMariaDb
    ? `SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = ${message}`
    : `BEGIN SELECT RAISE(ABORT, ${message}); END`;
  try {
    await schema.runner.query(
      `CREATE TRIGGER IF NOT EXISTS gr_event_no_${statement.toLowerCase()}
       BEFORE ${statement} ON gr_event FOR EACH ROW ${refusal}`,
    );
  } catch (error) {
    if (!NOT_PRIVILEGED.includes((error as { errno?: number }).errno ?? 0)) throw error;
    console.error(
      `This database account may not create triggers, so the database will not refuse ${statement} on the audit log. See docs/operating.md.`,
    );
  }
}

export default class Discussion1790000000004 extends SchemaMigration {
  protected async change(schema: Schema): Promise<void> {
    await schema.table('gr_thread', [
      `id ${schema.serial}`,
      'submissionId INT NOT NULL',
      `anchor ${schema.longText} NOT NULL`,
      'resolverId INT',
      'FOREIGN KEY (submissionId) REFERENCES gr_submission (id)',
    ]);
    await schema.index('gr_thread', ['submissionId', 'resolverId']);

    await schema.table('gr_comment', [
      `id ${schema.serial}`,
      'threadId INT NOT NULL',
      'authorId INT NOT NULL',
      'text TEXT NOT NULL',
      'revision INT NOT NULL',
      'at BIGINT NOT NULL',
      `suggestion ${schema.longText}`,
      `fixes ${schema.longText}`,
      'acceptorId INT',
      'acceptedIn INT',
      'FOREIGN KEY (threadId) REFERENCES gr_thread (id)',
      'FOREIGN KEY (authorId) REFERENCES gr_user (id)',
    ]);
    await schema.index('gr_comment', ['threadId']);

    // No foreign key to the user: on MariaDB it would lock the rows of everyone who is told.
    await schema.table('gr_notification', [
      `id ${schema.serial}`,
      'userId INT NOT NULL',
      'submissionId INT NOT NULL',
      'text TEXT NOT NULL',
      'quote TEXT',
      'path VARCHAR(255) NOT NULL',
      'at BIGINT NOT NULL',
      'readAt BIGINT',
      'mailDueAt BIGINT',
      'mailAttempts INT NOT NULL',
    ]);
    await schema.index('gr_notification', ['userId', 'readAt']);
    await schema.index('gr_notification', ['mailDueAt']);

    await schema.table('gr_mail_opt_out', [
      'userId INT NOT NULL PRIMARY KEY',
      'FOREIGN KEY (userId) REFERENCES gr_user (id)',
    ]);

    await forbid(schema, 'UPDATE');
    await forbid(schema, 'DELETE');
  }
}
