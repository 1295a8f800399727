import { type Schema, SchemaMigration } from '../schema-migration.js';

export default class StartedFrom1790000000022 extends SchemaMigration {
  protected async change({ runner, isMariaDb }: Schema): Promise<void> {
    await runner.query(
      `ALTER TABLE gr_submission ADD COLUMN ${isMariaDb ? 'IF NOT EXISTS' : ''} startedFromId INT`,
    );
  }
}
