import { Readable } from 'node:stream';
import type { Connection, ResultSetHeader, RowDataPacket } from 'mysql2/promise';
import { Refusal } from '../../refusal/index.js';
import { counted, formatCount } from '../../words/index.js';
import { insertInto, selectFrom } from './value-sql.js';
import { type Block, type BulkValues, countRows, type ValueRow, type ValueTable } from './value-table.js';

/** The errors with which a server says that `LOAD DATA LOCAL` is switched off. */
const LOAD_DATA_IS_OFF: readonly unknown[] = [1148, 3948, 4166];

/**
 * The features were added and read back in this transaction, just before their values. Looking up such an
 * uncommitted parent again for each value would make the load about a third longer.
 */
const PARENTS_KNOWN = 'SET STATEMENT foreign_key_checks = 0 FOR';

/** In characters. Small pieces let the server load one while the next is being written. */
const STREAM_PIECE = 32_000;
const INSERT_PIECE = 500_000;

/** The block as text, in pieces. JavaScript writes the shortest digits that read back as the same double. */
function* textOf(
  { features, samples }: Block,
  { before, between, after }: { before: string; between: string; after: string },
  pieceLength: number,
): Generator<string> {
  const columns = samples.map(({ id, stagedId }) => ({ stagedId, text: `${between}${id}${between}` }));
  let piece = '';
  for (const { id, numbers } of features) {
    const start = `${before}${id}`;
    for (const { stagedId, text } of columns) {
      const value = numbers[stagedId] ?? NaN;
      if (Number.isNaN(value)) continue;
      piece += `${start}${text}${value}${after}`;
      if (piece.length >= pieceLength) {
        yield piece;
        piece = '';
      }
    }
  }
  if (piece !== '') yield piece;
}

export class MariaDbValues implements BulkValues {
  private canLoadData = true;

  constructor(private readonly connection: Connection) {}

  async write(table: ValueTable, block: Block): Promise<void> {
    const written =
      (this.canLoadData ? await this.load(table, block) : undefined) ?? (await this.insert(table, block));
    const sent = countRows(block);
    if (written !== sent) throw notKept(table, `it took ${formatCount(written)} of ${counted(sent, 'row')}`);
  }

  async read(table: ValueTable, featureIds: readonly number[]): Promise<ValueRow[]> {
    // A prepared statement answers with the doubles' own bytes, which neither side has to turn into digits.
    const statement = { sql: selectFrom(table, featureIds), rowsAsArray: true };
    const [rows] = await this.connection.execute(statement);
    this.connection.unprepare(statement);
    return rows as unknown as ValueRow[];
  }

  /** Undefined if the server does not allow it. */
  private async load(table: ValueTable, block: Block): Promise<number | undefined> {
    const key = Object.entries(table.dataset).map(([column, id]) => `${column} = ${id}`);
    const lines = textOf(block, { before: '', between: '\t', after: '\n' }, STREAM_PIECE);
    try {
      const [result] = await this.connection.query<ResultSetHeader>({
        sql: `${PARENTS_KNOWN} LOAD DATA LOCAL INFILE 'values' INTO TABLE ${table.name} CHARACTER SET binary
          (${table.columns.join(', ')}) SET ${key.join(', ')}`,
        // Whichever file the server asks for, it gets these lines and nothing from the disk.
        infileStreamFactory: () => Readable.from(lines, { objectMode: false }),
      });
      return await this.rowsWritten(table, result);
    } catch (error) {
      if (!(error instanceof Error && 'errno' in error && LOAD_DATA_IS_OFF.includes(error.errno)))
        throw error;
      this.canLoadData = false;
      return undefined;
    }
  }

  private async insert(table: ValueTable, block: Block): Promise<number> {
    const tuple = { before: `(${Object.values(table.dataset).join(',')},`, between: ',', after: '),' };
    let written = 0;
    for (const tuples of textOf(block, tuple, INSERT_PIECE)) {
      const [result] = await this.connection.query<ResultSetHeader>(
        `${PARENTS_KNOWN} ${insertInto(table)} ${tuples.slice(0, -1)}`,
      );
      written += await this.rowsWritten(table, result);
    }
    return written;
  }

  /** `LOAD DATA LOCAL` turns every error into a warning, and skips or bends the row. */
  private async rowsWritten(table: ValueTable, result: ResultSetHeader): Promise<number> {
    if (result.warningStatus === 0) return result.affectedRows;
    const [[warning]] = await this.connection.query<RowDataPacket[]>('SHOW WARNINGS LIMIT 1');
    throw notKept(table, String(warning?.Message));
  }
}

function notKept(table: ValueTable, cause: string): Refusal {
  return new Refusal(
    'unavailable',
    `The main database did not take the rows of ${table.name} as they were sent (${cause}). ` +
      'Nothing was promoted. Ask an administrator to check the database, then approve again.',
  );
}
