import { under } from '../../catalog/index.js';
import type { ValueTable } from './value-table.js';

export function insertInto({ name, dataset, columns }: ValueTable): string {
  return `INSERT INTO ${name} (${[...Object.keys(dataset), ...columns].join(', ')}) VALUES`;
}

/** New features have consecutive ids, and one range is read with one search of the index instead of one each. */
function among(ids: readonly number[]): string {
  const [first] = ids;
  return first !== undefined && ids.every((id, at) => id === first + at)
    ? `BETWEEN ${first} AND ${first + ids.length - 1}`
    : `IN (${ids.join(', ')})`;
}

export function selectFrom({ name, dataset, columns }: ValueTable, featureIds: readonly number[]): string {
  const [feature, sample] = columns;
  return `SELECT ${columns.join(', ')} FROM ${name}
    WHERE ${under(dataset)} AND ${feature} ${among(featureIds)} ORDER BY ${feature}, ${sample}`;
}
