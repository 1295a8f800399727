import type { EntityManager } from 'typeorm';
import { insertRows } from '../catalog/index.js';
import { sampleColumns } from './parts/samples.part.js';
import type { Promotion } from './promotion-part.js';

export async function recordSamples(promotion: Promotion): Promise<void> {
  const receiptId = promotion.receipt.submissionId;
  const samples = await sampleColumns(promotion);
  const rows = samples.map(({ id, stagedId }) => ({ receiptId, strainId: id, stagedSampleId: stagedId }));
  await insertRows(promotion.write.transaction, 'ReceiptSample', rows);
}

/** The id that each of a promotion's samples has in its staging file, by its id in the catalog. */
export async function stagedSampleIds(
  database: EntityManager,
  receiptId: number,
): Promise<Map<number, number>> {
  const rows = await database.query<{ id: number; stagedId: number }[]>(
    'SELECT StrainId AS id, StagedSampleId AS stagedId FROM ReceiptSample WHERE ReceiptId = ?',
    [receiptId],
  );
  return new Map(rows.map(({ id, stagedId }) => [id, stagedId]));
}
