import { createReadStream, createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import mysql, { type Connection } from 'mysql2';
import { isContention } from '../../database/index.js';
import { Refusal } from '../../refusal/index.js';
import type { RawDatabase } from './database.js';

/** Plain SQL with one statement on each line, which the `mariadb` client can load too. */
const DUMP = 'database.sql.gz';
const STATEMENT_LENGTH = 500_000;
const SQL_MODE = "SET sql_mode = 'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO'";
const LOCK_ATTEMPTS = 5;
/** The account lacks TRIGGER, or the binary log is on and it lacks SUPER. */
const NOT_PRIVILEGED = [1142, 1227, 1419];

type Trigger = Record<'Trigger' | 'Timing' | 'Event' | 'Table' | 'Statement', string>;

async function connect(uri: string): Promise<Connection> {
  // A lost connection also fails the statement that is using it.
  const connection = mysql.createConnection({ uri, charset: 'utf8mb4_bin' }).on('error', () => undefined);
  try {
    await connection.promise().query(SQL_MODE);
    // The connection waits while files are copied, and a dump may be read slowly.
    await connection.promise().query('SET wait_timeout = 604800, net_write_timeout = 3600');
    await connection.promise().query('SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ');
    return connection;
  } catch (error) {
    connection.destroy();
    const { host, pathname } = new URL(uri);
    const cause = (error as Error).message;
    throw new Refusal(
      'unavailable',
      `Cannot open the database ${host}${pathname} (${cause}). Check DATABASE_URL.`,
    );
  }
}

/** `readline` would also break at a Unicode line separator inside a user's text. */
async function* linesOf(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  let rest = '';
  for await (const chunk of chunks) {
    const lines = chunk.split('\n');
    lines[0] = rest + (lines[0] ?? '');
    rest = lines.pop() ?? '';
    yield* lines;
  }
}

/** It makes its own dump, because the staging files must be chosen from inside the dump's snapshot. */
export class MariaDbDatabase implements RawDatabase {
  readonly kind = 'mariadb';
  readonly files = [DUMP];

  private constructor(
    private readonly url: string,
    private readonly connection: Connection,
  ) {}

  static async open(url: string): Promise<MariaDbDatabase> {
    return new MariaDbDatabase(url, await connect(url));
  }

  async query<Row>(sql: string): Promise<Row[]> {
    return (await this.connection.promise().query(sql))[0] as Row[];
  }

  async isEmpty(): Promise<boolean> {
    return (await this.tables()).length === 0;
  }

  async snapshot(meanwhile: () => Promise<void>): Promise<void> {
    const lock = (await connect(this.url)).promise();
    try {
      for (let attempt = 1; ; attempt++) {
        try {
          await lock.query('START TRANSACTION');
          await lock.query('SELECT max(updatedAt) FROM gr_submission LOCK IN SHARE MODE');
          break;
        } catch (error) {
          if (attempt === LOCK_ATTEMPTS || !isContention(error)) throw error;
        }
      }
      await this.query('START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY');
      await meanwhile();
      // This fails if the connection, and so the lock, was lost meanwhile.
      await lock.query('COMMIT');
    } finally {
      lock.destroy();
    }
  }

  save(folder: string): Promise<void> {
    return pipeline(this.dump(), createGzip({ level: 1 }), createWriteStream(join(folder, DUMP)));
  }

  async load(folder: string, statements: readonly string[]): Promise<void> {
    await pipeline(createReadStream(join(folder, DUMP)), createGunzip().setEncoding('utf8'), async (text) => {
      for await (const statement of linesOf(text as AsyncIterable<string>)) await this.run(statement);
    });
    for (const statement of statements) await this.query(statement);
  }

  close(): Promise<void> {
    this.connection.destroy();
    return Promise.resolve();
  }

  private async run(statement: string): Promise<void> {
    try {
      await this.query(statement);
    } catch (error) {
      const { errno = 0, message } = error as NodeJS.ErrnoException;
      // Not the error itself, which carries the statement's data.
      if (!statement.startsWith('CREATE TRIGGER') || !NOT_PRIVILEGED.includes(errno))
        throw new Refusal('unavailable', `The database did not take the backup (${message}).`);
      console.error(
        'This account may not create triggers, so the audit log is not protected. See docs/operating.md.',
      );
    }
  }

  private async tables(): Promise<string[]> {
    const rows = await this.query<{ name: string }>(
      `SELECT TABLE_NAME AS name FROM information_schema.TABLES
       WHERE TABLE_SCHEMA = DATABASE() AND TABLE_TYPE = 'BASE TABLE' ORDER BY TABLE_NAME`,
    );
    return rows.map(({ name }) => mysql.escapeId(name));
  }

  private async *dump(): AsyncGenerator<string> {
    const line = (statement: string): string => `${statement.replaceAll('\n', ' ')};\n`;
    yield* ['SET NAMES utf8mb4', SQL_MODE, 'SET foreign_key_checks = 0'].map(line);
    for (const table of await this.tables()) {
      const created = await this.query<{ 'Create Table': string }>(`SHOW CREATE TABLE ${table}`);
      yield* created.map((row) => line(row['Create Table']));
      for await (const tuples of this.tuplesOf(table)) yield line(`INSERT INTO ${table} VALUES ${tuples}`);
    }
    for (const { Trigger, Timing, Event, Table, Statement } of await this.query<Trigger>('SHOW TRIGGERS')) {
      const [name, table] = [mysql.escapeId(Trigger), mysql.escapeId(Table)];
      yield line(`CREATE TRIGGER ${name} ${Timing} ${Event} ON ${table} FOR EACH ROW ${Statement}`);
    }
  }

  /** A prepared statement answers with the doubles' own bytes, so none is rounded on the way. */
  private async *tuplesOf(table: string): AsyncGenerator<string> {
    const rows = this.connection.execute({ sql: `SELECT * FROM ${table}`, rowsAsArray: true }).stream();
    const lost = (error: Error): unknown => rows.destroy(error);
    this.connection.once('error', lost);
    let tuples = '';
    for await (const row of rows as AsyncIterable<(string | number | null)[]>) {
      tuples += `,(${row.map((value) => mysql.escape(value)).join(',')})`;
      if (tuples.length < STATEMENT_LENGTH) continue;
      yield tuples.slice(1);
      tuples = '';
    }
    this.connection.off('error', lost);
    if (tuples !== '') yield tuples.slice(1);
  }
}
