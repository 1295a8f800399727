import { PROMOTED_PARTS } from '../formats/index.js';
import { type CellsRow, unpackCells } from './cells-codec.js';
import { CellsTable } from './cells-table.js';
import type { Cells } from './cells.js';
import { Connection, type OpenMode } from './connection.js';
import { BATCH_ROWS, FEATURE_COLUMNS, featureOfRow, type FeatureRow, FeatureTable } from './feature-table.js';
import { Journal } from './journal.js';
import { JsonTable } from './json-table.js';
import type { Axis, BundleFacts, Feature, Sample, StagedSettings } from './model.js';
import { SampleTable } from './sample-table.js';
import { SourceTable } from './source-table.js';

export interface MatrixRow {
  feature: Feature;
  cells: Cells;
}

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
    const select = this.connection.sql<FeatureRow & CellsRow>(
      `SELECT ${FEATURE_COLUMNS}, value, se, n, unread FROM feature LEFT JOIN cells USING (id)
       WHERE +axis = ? AND feature.id > ? ORDER BY feature.id LIMIT ${BATCH_ROWS}`,
    );
    for (let afterId = 0; ;) {
      const batch = select.all(axis, afterId);
      if (batch.length === 0) return;
      for (const row of batch) {
        afterId = row.id;
        yield { feature: featureOfRow(row), cells: unpackCells(row) };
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
