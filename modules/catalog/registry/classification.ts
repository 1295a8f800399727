import type { EntityManager } from 'typeorm';
import { nameKey } from '../../words/index.js';
import { insertRows } from '../sql.js';
import type { Field, FieldValues } from './fields.js';

export const RANKS = ['domain', 'kingdom', 'phylum', 'class', 'order', 'family', 'genus'] as const;
export type Rank = (typeof RANKS)[number];

/** A species' `family` is already GeneNetwork's broad group. */
export function fieldOfRank(rank: string): string {
  return rank === 'family' ? 'taxonomicFamily' : rank;
}

export const RANK_FIELDS: readonly Field[] = RANKS.map((rank) => ({
  name: fieldOfRank(rank),
  label: rank === 'family' ? 'Taxonomic family' : rank.replace(/^./, (first) => first.toUpperCase()),
  most: 100,
  group: 'Classification',
}));

/** By species' id, under the names of `RANK_FIELDS`. */
export async function readClassifications(database: EntityManager): Promise<Map<number, FieldValues>> {
  const rows = await database.query<{ id: number; taxonRank: Rank; name: string }[]>(
    'SELECT SpeciesId AS id, TaxonRank AS taxonRank, Name AS name FROM SpeciesTaxon',
  );
  const found = new Map<number, FieldValues>();
  for (const { id, taxonRank, name } of rows)
    found.set(id, { ...found.get(id), [fieldOfRank(taxonRank)]: name });
  return found;
}

export async function writeClassification(
  transaction: EntityManager,
  speciesId: number,
  values: FieldValues,
): Promise<void> {
  await transaction.query('DELETE FROM SpeciesTaxon WHERE SpeciesId = ?', [speciesId]);
  const rows = RANKS.flatMap((taxonRank) => {
    const name = values[fieldOfRank(taxonRank)];
    return name ? [{ speciesId, taxonRank, name, nameKey: nameKey(String(name)) }] : [];
  });
  await insertRows(transaction, 'SpeciesTaxon', rows);
}

/** With a rank, the search is for that taxon. Without, for a taxon at any rank, a family or part of a name. */
export function matchesSearch(species: FieldValues, query: string, rank?: Rank): boolean {
  const wanted = nameKey(query);
  const key = (field: string): string => nameKey(String(species[field] ?? ''));
  if (wanted === '') return true;
  if (rank) return key(fieldOfRank(rank)) === wanted;
  return (
    ['family', 'taxonomyId', ...RANKS.map(fieldOfRank)].some((field) => key(field) === wanted) ||
    ['name', 'scientificName'].some((field) => key(field).includes(wanted))
  );
}
