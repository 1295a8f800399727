import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { SqlCell, SqlOrder } from './sqlite.thread.js';

const CELLS_PER_ORDER = 12_000;
/** The thread holds one order at a time. Left alone, V8 would let its heap grow as large as the server's. */
const THREAD_HEAP = { maxYoungGenerationSizeMb: 6, maxOldGenerationSizeMb: 256 };

export type SqlColumn = readonly [name: string, type: 'TEXT' | 'REAL' | 'INTEGER' | 'INTEGER PRIMARY KEY'];
export type SqlRows = AsyncIterable<SqlCell[][]> | Iterable<SqlCell[][]>;

/** SQLite ignores case in a column's name, and users' headers may repeat ours. */
function definitions(columns: readonly SqlColumn[]): string[] {
  const taken = new Set<string>();
  return columns.map(([wanted, type]) => {
    let name = wanted.replaceAll('\0', '');
    while (taken.has(name.toLowerCase())) name += '_';
    taken.add(name.toLowerCase());
    return `"${name.replaceAll('"', '""')}" ${type}`;
  });
}

/** A new SQLite file, written by a thread of its own while the caller reads the next rows. */
export class SqliteFile {
  private readonly thread: Worker;
  /** The order under way. It gives the thread's error, since a rejection could come while nobody waits for it. */
  private running: Promise<Error | undefined> = Promise.resolve(undefined);

  constructor(path: string) {
    this.thread = new Worker(new URL('./sqlite.thread.js', import.meta.url), {
      workerData: path,
      resourceLimits: THREAD_HEAP,
    });
    this.post({ sql: 'BEGIN', width: 0, cells: [] });
  }

  async addTable(name: string, columns: readonly SqlColumn[], batches: SqlRows): Promise<void> {
    await this.run({ sql: `CREATE TABLE ${name} (${definitions(columns).join(', ')})`, width: 0, cells: [] });
    const insert = {
      sql: `INSERT INTO ${name} VALUES (${columns.map(() => '?').join(', ')})`,
      width: columns.length,
    };
    let cells: SqlCell[] = [];
    for await (const rows of batches) {
      for (const row of rows) cells.push(...row);
      if (cells.length < CELLS_PER_ORDER) continue;
      await this.run({ ...insert, cells });
      cells = [];
    }
    await this.run({ ...insert, cells });
  }

  async commit(): Promise<void> {
    await this.run({ sql: 'COMMIT', width: 0, cells: [] });
    await this.idle();
  }

  async close(): Promise<void> {
    await this.running;
    await this.thread.terminate();
  }

  private async run(order: SqlOrder): Promise<void> {
    await this.idle();
    this.post(order);
  }

  private post(order: SqlOrder): void {
    this.running = once(this.thread, 'message').then(
      () => undefined,
      (cause: unknown) => new Error('The SQLite file could not be written.', { cause }),
    );
    this.thread.postMessage(order);
  }

  private async idle(): Promise<void> {
    const error = await this.running;
    if (error) throw error;
  }
}
