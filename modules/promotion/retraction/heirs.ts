/* A trait or attribute value that a later promotion reused is that promotion's too, and passes to it. */
import type { EntityManager } from 'typeorm';
import { type KeyPrefix, type Receipt, under } from '../../catalog/index.js';
import { Refusal } from '../../refusal/index.js';
import { listed } from '../../words/index.js';

/** A later promotion that reused some of a receipt's traits. */
export interface Reuser {
  submissionId: number;
  traits: number;
}

export function populationOf({ speciesId, populationId }: Receipt): KeyPrefix {
  return { speciesId, populationId };
}

/** The condition that joins a row of PublishReuse to the trait `x`, if it is another promotion's. */
export function reusing(reuse: string): string {
  const same = ['SpeciesId', 'PopulationId', 'PublishFreezeId'].map((id) => `${reuse}.${id} = x.${id}`);
  return `${same.join(' AND ')} AND ${reuse}.PublishXRefId = x.Id AND ${reuse}.ReceiptId <> x.ReceiptId`;
}

/** The condition for the rows `x` that are a receipt's. */
export function ownedBy(receipt: Receipt, table = 'x'): string {
  return under({ ...populationOf(receipt), receiptId: receipt.submissionId }, table);
}

export function reusersOf(database: EntityManager, receipt: Receipt): Promise<Reuser[]> {
  return database.query(
    `SELECT u.ReceiptId AS submissionId, count(*) AS traits FROM PublishXRef x JOIN PublishReuse u ON ${reusing('u')}
     WHERE ${ownedBy(receipt)} GROUP BY u.ReceiptId ORDER BY u.ReceiptId`,
  );
}

/** A trait has one receipt, so it cannot be confidential to two owners. */
export async function assertHeirsCanShare(database: EntityManager, receipt: Receipt): Promise<void> {
  const [clash] = await database.query<{ trait: number; first: number; last: number }[]>(
    `SELECT x.Id AS trait, min(u.ReceiptId) AS first, max(u.ReceiptId) AS last
     FROM PublishXRef x JOIN PublishReuse u ON ${reusing('u')} JOIN Receipt r ON r.SubmissionId = u.ReceiptId
     WHERE ${ownedBy(receipt)} GROUP BY x.Id
     HAVING min(r.Confidential) = 1 AND count(DISTINCT r.OwnerId) > 1 LIMIT 1`,
  );
  if (!clash) return;
  throw new Refusal(
    'conflict',
    `Trait ${clash.trait} was reused by confidential submissions of different owners, among them ${listed([clash.first, clash.last].map(String))}, ` +
      'and only one owner could keep it. Nothing was retracted. Retract those of all owners but one first.',
  );
}

/** The promotion that the attribute value in the row at hand would pass to, or NULL. A public one comes first. */
export const ATTRIBUTE_HEIR = `(SELECT u.ReceiptId FROM CaseAttributeReuse u JOIN Receipt r ON r.SubmissionId = u.ReceiptId
  WHERE u.SpeciesId = CaseAttributeXRef.SpeciesId AND u.PopulationId = CaseAttributeXRef.PopulationId
    AND u.CaseAttributeId = CaseAttributeXRef.CaseAttributeId AND u.StrainId = CaseAttributeXRef.StrainId
    AND u.ReceiptId <> CaseAttributeXRef.ReceiptId
  ORDER BY r.Confidential, r.SubmissionId LIMIT 1)`;
