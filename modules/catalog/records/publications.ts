import type { EntityManager } from 'typeorm';
import type { Proposals } from '../../checks/index.js';
import type { CatalogWrite } from '../catalog-write.js';
import { batches, insertRows, placeholders } from '../sql.js';

/** The ids of the publications that have these PubMed ids. */
export async function findPublications(
  database: EntityManager,
  pubMedIds: Iterable<number>,
): Promise<Map<number, number>> {
  const found = new Map<number, number>();
  for (const batch of batches(pubMedIds)) {
    const rows = await database.query<{ id: number; pubMedId: number }[]>(
      `SELECT Id AS id, PubMedId AS pubMedId FROM Publication WHERE PubMedId IN (${placeholders(batch)})`,
      batch,
    );
    for (const { pubMedId, id } of rows) found.set(pubMedId, id);
  }
  return found;
}

export async function findOrCreatePublications(
  write: CatalogWrite,
  pubMedIds: ReadonlySet<number>,
): Promise<{ ids: Map<number, number>; created: number }> {
  const { transaction, receiptId } = write;
  // Publications belong to no species, so the species' lock does not cover them. Their counter does.
  await write.reserveIds('Publication', {}, 0);
  const ids = await findPublications(transaction, pubMedIds);
  const absent = [...pubMedIds].filter((pubMedId) => !ids.has(pubMedId));
  const firstId = await write.reserveIds('Publication', {}, absent.length);
  const rows = absent.map((pubMedId, at) => ({ id: firstId + at, pubMedId, receiptId }));
  await insertRows(transaction, 'Publication', rows);
  for (const { pubMedId, id } of rows) ids.set(pubMedId, id);
  return { ids, created: rows.length };
}

export async function createUnpublished(
  write: CatalogWrite,
  fallbackTitle: string,
  { title = fallbackTitle, authors }: Proposals['publication'] = {},
): Promise<number> {
  const id = await write.reserveIds('Publication', {}, 1);
  await insertRows(write.transaction, 'Publication', [
    { id, title, authors: authors ?? null, receiptId: write.receiptId },
  ]);
  return id;
}
