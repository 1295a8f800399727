import Database from 'better-sqlite3';
import { STAGING_MIGRATIONS } from '../../migrations/staging/index.js';
import { Refusal } from '../refusal/index.js';
import { stagingJournal } from '../settings/index.js';

/** `build` makes a new file that nobody else reads yet, and that is thrown away after a crash. */
export type OpenMode = 'read' | 'write' | 'build';

/** A writer's work is synchronous and short, so a reader that meets it is in another process and can wait. */
const READER_WAIT_MS = 15_000;
/**
 * Without WAL a writer needs the readers to finish. One of them may be in this process, which stands still while
 * SQLite waits, so the writer soon gives up, and the workflow transaction that it runs in tries again.
 */
const WRITER_WAIT_MS = 50;
const SWITCH_ATTEMPTS = 20;

/** By code and not by class: the native addon keeps the class of whichever sandbox loaded it first. */
function isBusy(error: unknown): boolean {
  return (error as { code?: string }).code?.startsWith('SQLITE_BUSY') ?? false;
}

/** A staging file's SQLite connection, with its statements prepared once. */
export class Connection {
  readonly db: Database.Database;
  private readonly statements = new Map<string, Database.Statement>();

  constructor(
    path: string,
    private readonly mode: OpenMode,
  ) {
    this.db = new Database(path, { fileMustExist: mode !== 'build', timeout: READER_WAIT_MS });
    try {
      if (mode === 'build') {
        this.db.pragma('page_size = 16384');
        this.db.pragma('journal_mode = DELETE');
        this.db.pragma('synchronous = OFF');
      } else {
        this.db.pragma('synchronous = FULL');
        this.adoptJournal();
      }
      this.migrate();
      if (mode === 'read') this.db.pragma('query_only = ON');
      if (mode === 'write' && this.journal() !== 'wal') this.db.pragma(`busy_timeout = ${WRITER_WAIT_MS}`);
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
    if (this.mode === 'build' && !this.db.inTransaction) this.db.pragma(`journal_mode = ${stagingJournal()}`);
    this.db.close();
  }

  private journal(): unknown {
    return this.db.pragma('journal_mode', { simple: true });
  }

  /** A file remembers its journal, so one that was written under the other setting is switched when it is opened. */
  private adoptJournal(): void {
    const wanted = stagingJournal();
    for (let attempt = 1; this.journal() !== wanted; attempt++) {
      if (this.trySwitch(wanted)) return;
      // A rollback journal is safe anywhere, so the switch to WAL can be left to a quieter moment.
      if (wanted === 'wal') return;
      if (attempt === SWITCH_ATTEMPTS) {
        throw new Refusal(
          'unavailable',
          'Another process has this submission open with another journal. ' +
            'Try again; if it persists, give every server and worker the same GREENROOM_STAGING_JOURNAL.',
        );
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.random() * WRITER_WAIT_MS);
    }
  }

  private trySwitch(journal: string): boolean {
    this.db.pragma('busy_timeout = 0');
    try {
      return this.db.pragma(`journal_mode = ${journal}`, { simple: true }) === journal;
    } catch (error) {
      if (isBusy(error)) return false;
      throw error;
    } finally {
      this.db.pragma(`busy_timeout = ${READER_WAIT_MS}`);
    }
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
