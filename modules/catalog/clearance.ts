import { type Actor, curates } from '../web/index.js';

/** Whose confidential data may be shown: one owner's, everybody's or nobody's. */
export type Clearance = { ownerId: number } | 'all' | 'public';

export function clearanceOf(actor: Actor | undefined): Clearance {
  if (!actor) return 'public';
  return curates(actor) ? 'all' : { ownerId: actor.id };
}

/** The condition for a receipt `r` whose data the clearance covers, live or not. */
export function clearedFor(clearance: Clearance): string {
  if (clearance === 'all') return 'TRUE';
  return clearance === 'public'
    ? 'r.Confidential = 0'
    : `(r.Confidential = 0 OR r.OwnerId = ${clearance.ownerId})`;
}

/**
 * The condition for a record that is live and may be shown, given its column of receipt ids. With a join
 * instead, MariaDB would start from the few receipts, and sort all their records for every page.
 */
export function visibleWith(clearance: Clearance, receiptId: string): string {
  return `(SELECT r.RetractedAt IS NULL AND ${clearedFor(clearance)} FROM Receipt r WHERE r.SubmissionId = ${receiptId}) = 1`;
}
