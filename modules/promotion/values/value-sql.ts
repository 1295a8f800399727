import { under } from '../../catalog/index.js';
import type { ValueTable } from './value-table.js';

export function insertInto({ name, dataset, columns }: ValueTable): string {
  return `INSERT INTO ${name} (${[...Object.keys(dataset), ...columns].join(', ')}) VALUES`;
}

export function selectFrom({ name, dataset, columns }: ValueTable, featureIds: readonly number[]): string {
  const [feature, sample] = columns;
  return `SELECT ${columns.join(', ')} FROM ${name}
    WHERE ${under(dataset)} AND ${feature} IN (${featureIds.join(', ')}) ORDER BY ${feature}, ${sample}`;
}
