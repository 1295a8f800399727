import { parentPort, workerData } from 'node:worker_threads';
import Database from 'better-sqlite3';

export type SqlCell = string | number | null;

/** One statement, to be run once for each `width` of the cells, or just once if there are none. */
export interface SqlOrder {
  sql: string;
  width: number;
  cells: SqlCell[];
}

// The file is thrown away after a failure, so it needs no journal.
const database = new Database(workerData as string);
database.exec('PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF');

parentPort?.on('message', ({ sql, width, cells }: SqlOrder) => {
  const statement = database.prepare(sql);
  if (width === 0) statement.run();
  for (let at = 0; at < cells.length; at += width) statement.run(cells.slice(at, at + width));
  parentPort?.postMessage('done');
});
