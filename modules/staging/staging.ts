import { PROMOTED_PARTS } from '../formats/index.js';
import { unpackCells } from './cells-codec.js';
import { CellsTable } from './cells-table.js';
import type { Cells } from './cells.js';
import { Connection, type OpenMode } from './connection.js';
import { BATCH_ROWS, featureOfRow, FeatureTable } from './feature-table.js';
import { Journal } from './journal.js';
import { JsonTable } from './json-table.js';
import type { Axis, BundleFacts, Feature, Sample, StagedSettings } from './model.js';
import { SampleTable } from './sample-table.js';
import { SourceTable } from './source-table.js';

export interface MatrixRow {
  feature: Feature;
  cells: Cells;
}

type Packed = Uint8Array | null;
type StoredRow = [number, string, number, number, string, string, Packed, Packed, Packed, string | null];

interface StagingMeta {
  bundle: BundleFacts;
  /** The revision of the submission that this data is. */
  revision: number;
}

/** One submission's data. Loading writes to its tables directly; after that, only an `Editor` does. */
export class Staging {
  readonly connection: Connection;
  readonly meta: JsonTable<StagingMeta>;
  readonly settings: JsonTable<StagedSettings>;
  readonly sources: SourceTable;
  readonly features: FeatureTable;
  readonly samples: SampleTable;
  readonly cells: CellsTable;
  readonly journal: Journal;

  constructor(path: string, mode: OpenMode) {
    this.connection = new Connection(path, mode);
    this.meta = new JsonTable(this.connection, 'meta');
    this.settings = new JsonTable(this.connection, 'setting');
    this.sources = new SourceTable(this.connection);
    this.features = new FeatureTable(this.connection);
    this.samples = new SampleTable(this.connection);
    this.cells = new CellsTable(this.connection);
    this.journal = new Journal(this.connection);
    // A reader sees one revision from its first query until it closes.
    if (mode === 'read') this.connection.db.exec('BEGIN');
  }

  bundle(): BundleFacts {
    const bundle = this.meta.get('bundle');
    if (!bundle) throw new Error('The staging file has not been loaded.');
    return bundle;
  }

  /** Every feature of an axis with its cells, in the order of reading and in bounded memory. */
  *rows(axis: Axis): Generator<MatrixRow> {
    // The driver makes an array more cheaply than an object, and every pass over the data comes through here.
    const select = this.connection
      .sql<StoredRow>(
        `SELECT id, name, in_data, described, fields, places, value, se, n, unread
         FROM feature LEFT JOIN cells USING (id) WHERE +axis = ? AND id > ? ORDER BY id LIMIT ${BATCH_ROWS}`,
      )
      .raw();
    for (let afterId = 0; ;) {
      const batch = select.all(axis, afterId);
      if (batch.length === 0) return;
      for (const [id, name, in_data, described, fields, places, value, se, n, unread] of batch) {
        afterId = id;
        const feature = featureOfRow({ id, axis, name, in_data, described, fields, places });
        yield { feature, cells: unpackCells({ value, se, n, unread }) };
      }
    }
  }

  /** The samples that a promotion takes: no founders, and none that only an unpromoted part has. */
  promotedSamples(): Sample[] {
    const { kind } = this.bundle();
    const parts = PROMOTED_PARTS[kind].filter((part) => kind === 'samples' || part !== 'samples');
    return this.samples
      .all()
      .filter((sample) => !sample.founder && sample.parts.some((part) => parts.includes(part)));
  }

  /** All or nothing. Inside another transaction it is a savepoint. */
  transaction<Result>(work: () => Result): Result {
    // Without WAL, this makes a writer meet the readers before its work rather than at the commit.
    return this.connection.db.transaction(work).exclusive();
  }

  close(): void {
    this.connection.close();
  }
}
