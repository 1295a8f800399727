import { nameKey } from '../words/index.js';
import type { Connection } from './connection.js';
import type { Axis, Feature, Place } from './model.js';

export interface FeatureRow {
  id: number;
  axis: Axis;
  name: string;
  in_data: number;
  described: number;
  fields: string;
  places: string;
}

export const FEATURE_COLUMNS =
  'feature.id, feature.axis, feature.name, feature.in_data, feature.described, feature.fields, feature.places';

export function featureOfRow(row: FeatureRow): Feature {
  return {
    id: row.id,
    axis: row.axis,
    name: row.name,
    inData: row.in_data === 1,
    described: row.described === 1,
    fields: new Map(
      row.fields === '{}' ? undefined : Object.entries(JSON.parse(row.fields) as Record<string, string>),
    ),
    places: JSON.parse(row.places) as Place[],
  };
}

export function rowOfFeature(feature: Feature): FeatureRow {
  return {
    id: feature.id,
    axis: feature.axis,
    name: feature.name,
    in_data: Number(feature.inData),
    described: Number(feature.described),
    fields: feature.fields.size === 0 ? '{}' : JSON.stringify(Object.fromEntries(feature.fields)),
    places: JSON.stringify(feature.places),
  };
}

/** Rows are read in batches, so that a caller may write between them and memory stays bounded. */
export const BATCH_ROWS = 256;

export class FeatureTable {
  constructor(private readonly connection: Connection) {}

  get(id: number): Feature | undefined {
    const row = this.connection
      .sql<FeatureRow>(`SELECT ${FEATURE_COLUMNS} FROM feature WHERE id = ?`)
      .get(id);
    return row && featureOfRow(row);
  }

  /** Every feature with this name in any letter case, in the order of reading. */
  named(axis: Axis, name: string): Feature[] {
    return this.connection
      .sql<FeatureRow>(`SELECT ${FEATURE_COLUMNS} FROM feature WHERE axis = ? AND name_key = ? ORDER BY id`)
      .all(axis, nameKey(name))
      .map(featureOfRow);
  }

  page(axis: Axis, afterId: number, limit: number): Feature[] {
    // The plus keeps SQLite on the primary key, where the rows are already in order.
    return this.connection
      .sql<FeatureRow>(
        `SELECT ${FEATURE_COLUMNS} FROM feature WHERE +axis = ? AND id > ? ORDER BY id LIMIT ?`,
      )
      .all(axis, afterId, limit)
      .map(featureOfRow);
  }

  *all(axis: Axis): Generator<Feature> {
    for (let afterId = 0; ;) {
      const page = this.page(axis, afterId, BATCH_ROWS);
      const last = page.at(-1);
      if (!last) return;
      afterId = last.id;
      yield* page;
    }
  }

  /** Ids start at 1. */
  nextId(): number {
    return (
      (this.connection.sql<{ id: number | null }>('SELECT max(id) AS id FROM feature').get()?.id ?? 0) + 1
    );
  }

  put(feature: Feature): void {
    const row = rowOfFeature(feature);
    this.connection
      .sql('REPLACE INTO feature VALUES (?, ?, ?, ?, ?, ?, ?, ?)')
      .run(row.id, row.axis, row.name, nameKey(row.name), row.in_data, row.described, row.fields, row.places);
  }

  delete(id: number): void {
    this.connection.sql('DELETE FROM feature WHERE id = ?').run(id);
  }
}
