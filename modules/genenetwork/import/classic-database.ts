import { type Connection, createConnection } from 'mysql2/promise';
import type { SqlValue } from '../../catalog/index.js';
import { Refusal } from '../../refusal/index.js';
import { repairedText } from './classic-text.js';

/** Each statement locks a MyISAM table against the site's writers, so each is short. */
const PAGE_ROWS = 2000;

/** A column that the table lacks reads as empty, as the shapes differ from year to year. */
export class ClassicRow {
  constructor(private readonly columns: Readonly<Record<string, SqlValue | undefined>>) {}

  get id(): number {
    return Number(this.columns.Id);
  }

  text(column: string): string | null {
    const text = repairedText(String(this.columns[column] ?? '')).trim();
    return text === '' ? null : text;
  }

  number(column: string): number | null {
    const number = Number(this.text(column) ?? NaN);
    return Number.isFinite(number) ? number : null;
  }
}

/** No message repeats the URL. Where a password has spilt out of its place, not even a part of it is safe to show. */
function parseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (
    url &&
    /^(mysql|mariadb):$/.test(url.protocol) &&
    url.host &&
    /^\/[^/@]+$/.test(url.pathname) &&
    !url.hash &&
    !url.search.includes('@')
  )
    return url;
  throw new Refusal(
    'malformed',
    'Give the classic database as mysql://USER:PASSWORD@HOST:PORT/DATABASE. In a password, write / as %2F, # as %23, ? as %3F and % as %25.',
  );
}

function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.message || String((error as NodeJS.ErrnoException).code);
}

/** A classic GeneNetwork database, over a session that cannot write. */
export class ClassicDatabase {
  /** In lower case, by table. */
  private readonly columns = new Map<string, Set<string>>();

  private constructor(
    private readonly connection: Connection,
    /** The host and the database, without the account. */
    readonly label: string,
  ) {}

  static async open(text: string, password?: string): Promise<ClassicDatabase> {
    const url = parseUrl(text);
    const label = url.host + url.pathname;
    let connection: Connection;
    try {
      connection = await createConnection({
        uri: url.href,
        charset: 'utf8mb4',
        ...(!url.password && { password }),
      });
    } catch (error) {
      throw new Refusal(
        'unavailable',
        `Cannot open the classic database ${label} (${causeOf(error)}). Check the URL.`,
      );
    }
    const database = new ClassicDatabase(connection, label);
    await database.inspect().catch((error: unknown) => {
      database.close();
      throw error;
    });
    return database;
  }

  has(table: string): boolean {
    return this.columns.has(table);
  }

  async count(table: string): Promise<number> {
    if (!this.has(table)) return 0;
    return (await this.query(`SELECT count(*) AS total FROM ${table}`))[0]?.number('total') ?? 0;
  }

  /** A table that is not there has no rows. */
  async rows(
    table: string,
    columns: readonly string[],
    ending = '',
    quantifier: 'ALL' | 'DISTINCT' = 'ALL',
  ): Promise<ClassicRow[]> {
    const present = this.columns.get(table);
    if (!present) return [];
    const selected = columns.map(
      (column) => `${present.has(column.toLowerCase()) ? column : 'NULL'} AS ${column}`,
    );
    return this.query(`SELECT ${quantifier} ${selected.join(', ')} FROM ${table} ${ending}`);
  }

  /** In the order of their ids. */
  async *pages(table: string, columns: readonly string[]): AsyncGenerator<ClassicRow[]> {
    for (let where = ''; ;) {
      const page = await this.rows(table, ['Id', ...columns], `${where} ORDER BY Id LIMIT ${PAGE_ROWS}`);
      const last = page.at(-1);
      if (!last) return;
      yield page;
      where = `WHERE Id > ${last.id}`;
    }
  }

  close(): void {
    this.connection.destroy();
  }

  private async inspect(): Promise<void> {
    await this.query('SET SESSION TRANSACTION READ ONLY');
    const rows = await this.query(
      'SELECT TABLE_NAME AS tableName, COLUMN_NAME AS name FROM information_schema.COLUMNS WHERE TABLE_SCHEMA = DATABASE()',
    );
    for (const row of rows) {
      const table = row.text('tableName') ?? '';
      this.columns.set(
        table,
        (this.columns.get(table) ?? new Set<string>()).add(row.text('name')?.toLowerCase() ?? ''),
      );
    }
    const species = this.columns.get('Species');
    if (species && !species.has('namekey')) return;
    const cause = species ? 'it is one of Greenroom’s' : 'it has no table Species that this account may read';
    throw new Refusal(
      'conflict',
      `${this.label} is not a classic GeneNetwork database: ${cause}. Check the URL.`,
    );
  }

  private async query(sql: string): Promise<ClassicRow[]> {
    try {
      const [rows] = await this.connection.query(sql);
      return Array.isArray(rows) ? rows.map((row) => new ClassicRow(row as Record<string, SqlValue>)) : [];
    } catch (error) {
      throw new Refusal(
        'unavailable',
        `Cannot read the classic database ${this.label} (${causeOf(error)}). Run the command again: it keeps what it has imported.`,
      );
    }
  }
}
