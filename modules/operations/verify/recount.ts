import { ContentHash } from '../../promotion/index.js';
import { nameKey } from '../../words/index.js';
import type { PromotedRows } from './promoted-rows.js';
import { MATRICES, RECORD_TABLES } from './promoted-tables.js';

export interface Recount {
  hash: string;
  /** For each table that the hash covers. */
  counts: Map<string, number>;
}

/** Works out a receipt's hash and counts afresh. */
export async function recount(promoted: PromotedRows): Promise<Recount> {
  const hash = new ContentHash();
  const counts = new Map<string, number>();
  const count = (table: string, rows: number): unknown => counts.set(table, (counts.get(table) ?? 0) + rows);
  const seen = new Set<unknown>();

  for (const table of RECORD_TABLES) {
    const [id = ''] = table.columns;
    count(table.name, 0);
    for await (const { parent, rows } of promoted.records(table)) {
      count(table.name, rows.length);
      for (const row of rows) {
        hash.add([table.name, ...Object.values(parent), row[id]].join('/'), JSON.stringify(row));
        seen.add(row.strainId);
      }
    }
  }

  for (const matrix of MATRICES) {
    for (const { name } of matrix.values) count(name, 0);
    for await (const { table, dataset, featureId, numbers } of promoted.vectors(matrix)) {
      if (numbers.size === 0) continue;
      count(table.name, numbers.size);
      const pairs = new Float64Array(2 * numbers.size);
      let filled = 0;
      for (const [sampleId, number] of numbers) {
        pairs[filled++] = sampleId;
        pairs[filled++] = number;
        if (table.of === 'StrainId') seen.add(sampleId);
      }
      hash.add([table.name, ...Object.values(dataset), featureId].join('/'), pairs);
    }
  }

  for (const { id, name } of promoted.members) if (seen.has(id)) hash.add(`Strain/${id}`, nameKey(name));
  return { hash: hash.toString(), counts };
}
