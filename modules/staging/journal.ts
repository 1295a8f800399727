import { type CellsRow, unpackCells } from './cells-codec.js';
import type { Cells } from './cells.js';
import type { Connection } from './connection.js';
import { BATCH_ROWS, featureOfRow, type FeatureRow, rowOfFeature } from './feature-table.js';
import type { Feature, Sample, StagedSettings } from './model.js';
import { sampleOfJson, sampleToJson } from './sample-table.js';

interface JournalRow extends Omit<CellsRow, 'unread'> {
  step: number;
  type: Image['type'];
  key: number | string;
  body: string | null;
}

/** A record as it was before a step. `undefined` means that it did not exist. */
export type Image =
  | { type: 'feature'; key: number; record: Feature | undefined }
  | { type: 'cells'; key: number; record: Cells }
  | { type: 'sample'; key: number; record: Sample | undefined }
  | { type: 'setting'; key: keyof StagedSettings; record: StagedSettings[keyof StagedSettings] | undefined };

function imageOfRow({ type, key, body, value, se, n }: JournalRow): Image {
  switch (type) {
    case 'feature':
      return {
        type,
        key: Number(key),
        record: body ? featureOfRow(JSON.parse(body) as FeatureRow) : undefined,
      };
    case 'cells':
      return { type, key: Number(key), record: unpackCells({ value, se, n, unread: body }) };
    case 'sample':
      return { type, key: Number(key), record: body ? sampleOfJson(body) : undefined };
    case 'setting':
      return {
        type,
        key: key as keyof StagedSettings,
        record: body ? (JSON.parse(body) as never) : undefined,
      };
  }
}

function bodyOf(image: Exclude<Image, { type: 'cells' }>): string | null {
  if (image.record === undefined) return null;
  if (image.type === 'feature') return JSON.stringify(rowOfFeature(image.record));
  return image.type === 'sample' ? sampleToJson(image.record) : JSON.stringify(image.record);
}

/**
 * Before-images of whatever each step changed. Undo puts them back, so it is exact for every
 * type of fix, and no fix needs an inverse of its own.
 */
export class Journal {
  constructor(private readonly connection: Connection) {}

  /** Only the first image of a record in a step is kept. */
  keep(step: number, image: Exclude<Image, { type: 'cells' }>): void {
    this.connection
      .sql('INSERT OR IGNORE INTO journal (step, type, key, body) VALUES (?, ?, ?, ?)')
      .run(step, image.type, image.key, bodyOf(image));
  }

  keepCells(step: number, featureId: number): void {
    this.connection
      .sql(
        `INSERT OR IGNORE INTO journal SELECT @step, 'cells', @featureId, unread, value, se, n
         FROM (SELECT 1) LEFT JOIN cells ON id = @featureId`,
      )
      .run({ step, featureId });
  }

  *images(step: number, type: Image['type']): Generator<Image> {
    const select = this.connection.sql<JournalRow>(
      `SELECT * FROM journal WHERE step = ? AND type = ? AND key > ? ORDER BY key LIMIT ${BATCH_ROWS}`,
    );
    // SQLite sorts every number before every text, so -1 is before both sorts of key.
    for (let after: number | string = -1; ;) {
      const batch = select.all(step, type, after);
      if (batch.length === 0) return;
      for (const row of batch) {
        after = row.key;
        yield imageOfRow(row);
      }
    }
  }

  /** What one record was before each step that changed it, oldest first. */
  history<Type extends Image['type']>(
    type: Type,
    key: number,
  ): (Extract<Image, { type: Type }> & { step: number })[] {
    return this.connection
      .sql<JournalRow>('SELECT * FROM journal WHERE type = ? AND key = ? ORDER BY step')
      .all(type, key)
      .map((row) => ({ ...(imageOfRow(row) as Extract<Image, { type: Type }>), step: row.step }));
  }

  /** The name with which each changed feature or sample was read, by id. */
  namesAsRead(type: 'feature' | 'sample'): Map<number, string> {
    const rows = this.connection
      .sql<{ key: number; name: string }>(
        "SELECT key, body ->> 'name' AS name, min(step) FROM journal WHERE type = ? GROUP BY key",
      )
      .all(type);
    return new Map(rows.map(({ key, name }) => [key, name]));
  }

  forget(step: number): void {
    this.connection.sql('DELETE FROM journal WHERE step = ?').run(step);
  }
}
