import Database from 'better-sqlite3';
import { STAGING_MIGRATIONS } from '../../migrations/staging/index.js';
import { Refusal } from '../refusal/index.js';

/** `build` makes a new file that nobody else reads yet, and that is thrown away after a crash. */
export type OpenMode = 'read' | 'write' | 'build';

/** A staging file's SQLite connection, with its statements prepared once. */
export class Connection {
  readonly db: Database.Database;
  private readonly statements = new Map<string, Database.Statement>();

  constructor(
    path: string,
    private readonly mode: OpenMode,
  ) {
    this.db = new Database(path, { fileMustExist: mode !== 'build' });
    try {
      if (mode === 'build') {
        this.db.pragma('page_size = 16384');
        this.db.pragma('journal_mode = DELETE');
        this.db.pragma('synchronous = OFF');
      } else {
        this.db.pragma('synchronous = FULL');
      }
      this.migrate();
      if (mode === 'read') this.db.pragma('query_only = ON');
    } catch (error) {
      this.db.close();
      throw error;
    }
  }

  sql<Row = unknown>(source: string): Database.Statement<unknown[], Row> {
    let statement = this.statements.get(source);
    if (!statement) this.statements.set(source, (statement = this.db.prepare(source)));
    return statement as Database.Statement<unknown[], Row>;
  }

  close(): void {
    // Readers of a finished file must not wait for its writer.
    if (this.mode === 'build' && !this.db.inTransaction) this.db.pragma('journal_mode = WAL');
    this.db.close();
  }

  private migrate(): void {
    const version = (): number => this.db.pragma('user_version', { simple: true }) as number;
    if (version() === STAGING_MIGRATIONS.length) return;
    if (version() > STAGING_MIGRATIONS.length) {
      throw new Refusal(
        'unavailable',
        'A newer Greenroom wrote this submission. Upgrade Greenroom to open it.',
      );
    }
    this.db
      .transaction(() => {
        for (const migration of STAGING_MIGRATIONS.slice(version())) this.db.exec(migration);
        this.db.pragma(`user_version = ${STAGING_MIGRATIONS.length}`);
      })
      .immediate();
  }
}
