import { type Schema, SchemaMigration } from '../schema-migration.js';

const OF_USER = 'FOREIGN KEY (userId) REFERENCES gr_user (id)';

export default class Accounts1790000000001 extends SchemaMigration {
  protected async change(schema: Schema): Promise<void> {
    await schema.table('gr_user', [
      `id ${schema.serial}`,
      'email VARCHAR(254) NOT NULL UNIQUE',
      'name VARCHAR(100)',
      'role VARCHAR(16) NOT NULL',
      'passwordHash VARCHAR(255)',
      'createdAt BIGINT NOT NULL',
      'disabledAt BIGINT',
    ]);
    await schema.table('gr_session', [
      'digest CHAR(64) NOT NULL PRIMARY KEY',
      'userId INT NOT NULL',
      'expiresAt BIGINT NOT NULL',
      OF_USER,
    ]);
    await schema.table('gr_api_token', [
      `id ${schema.serial}`,
      'digest CHAR(64) NOT NULL UNIQUE',
      'userId INT NOT NULL',
      'name VARCHAR(100) NOT NULL',
      'ending CHAR(4) NOT NULL',
      'createdAt BIGINT NOT NULL',
      'usedAt BIGINT',
      OF_USER,
    ]);
    await schema.table('gr_account_link', [
      'digest CHAR(64) NOT NULL PRIMARY KEY',
      'userId INT',
      'expiresAt BIGINT NOT NULL',
      OF_USER,
    ]);
    await schema.table('gr_password_attempt', [
      `id ${schema.serial}`,
      'account CHAR(64) NOT NULL',
      'address CHAR(64) NOT NULL',
      'madeAt BIGINT NOT NULL',
    ]);
    await schema.index('gr_password_attempt', ['account']);
    await schema.index('gr_password_attempt', ['address']);
  }
}
