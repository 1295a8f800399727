import type { EntityManager } from 'typeorm';
import { Refusal } from '../../refusal/index.js';
import { nameKey, quoted } from '../../words/index.js';
import { type Clearance, clearedFor } from '../clearance.js';
import { type KeyPrefix, under } from '../sql.js';

/** What an identifier names in its population. */
export type Named = { trait: number } | { kind: 'genotypes' | 'expression'; dataset: string };

/** Refuses with the reason, if what is not there was retracted and the clearance covered it. */
export async function refuseIfRetracted(
  database: EntityManager,
  population: KeyPrefix,
  clearance: Clearance,
  named: Named,
): Promise<void> {
  const [address, trait, subject] =
    'trait' in named
      ? [`phenotypes/${named.trait}`, named.trait, `Trait ${named.trait}`]
      : [`${named.kind}/${nameKey(named.dataset)}`, 0, `The dataset ${quoted(named.dataset)}`];
  const [retraction] = await database.query<{ at: number; reason: string }[]>(
    `SELECT r.RetractedAt AS at, r.RetractionReason AS reason FROM Receipt r
     WHERE ${under(population, 'r')} AND r.RetractedAt IS NOT NULL AND ${clearedFor(clearance)}
       AND (? BETWEEN r.FirstTraitNumber AND r.LastTraitNumber OR EXISTS
         (SELECT 1 FROM ReceiptRetractedName n WHERE n.ReceiptId = r.SubmissionId AND n.Address = ?))
     ORDER BY r.RetractedAt DESC LIMIT 1`,
    [trait, address],
  );
  if (!retraction) return;
  const { reason } = retraction;
  const retractedAt = new Date(retraction.at).toISOString();
  const message = `${subject} was retracted on ${retractedAt.slice(0, 10)}. The curator’s reason: ${reason}`;
  throw new Refusal('gone', message, { reason, retractedAt });
}

/** A read of many statements asks before and after, so that it never gives a part of a retracted promotion. */
export async function countRetractions(database: EntityManager, key: KeyPrefix): Promise<number> {
  const { speciesId = 0, populationId = 0 } = key;
  const [row] = await database.query<{ retractions: number }[]>(
    `SELECT count(RetractedAt) AS retractions FROM Receipt WHERE ${under({ speciesId, populationId })}`,
  );
  return row?.retractions ?? 0;
}

export function changedMeanwhile(): Refusal {
  return new Refusal('conflict', 'The promoted data changed while it was being read. Try again.');
}
