import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Kind } from '../../formats/index.js';

/** The proof of a promotion, written in the same transaction as its data. Records point to it as `ReceiptId`. */
@Entity('Receipt')
export class Receipt {
  @PrimaryColumn('int') submissionId!: number;
  @Column('int') revision!: number;
  @Column('int') speciesId!: number;
  @Column('int') populationId!: number;
  @Column('int') ownerId!: number;
  @Column('int') approverId!: number;
  @Column('varchar') kind!: Kind;
  @Column('boolean') confidential!: boolean;
  @Column('varchar') contentHash!: string;
  /** The rows that it added to each table. */
  @Column('simple-json') counts!: Record<string, number>;
  /** The trait numbers that it used, which outlast a retraction. */
  @Column('int', { nullable: true }) firstTraitNumber!: number | null;
  @Column('int', { nullable: true }) lastTraitNumber!: number | null;
  @Column('bigint') promotedAt!: number;
  @Column('bigint', { nullable: true }) retractedAt!: number | null;
  @Column('int', { nullable: true }) retractorId!: number | null;
  @Column('text', { nullable: true }) retractionReason!: string | null;
}

/** Whose confidential data may be shown: one owner's, everybody's or nobody's. */
export type Clearance = { ownerId: number } | 'all' | 'public';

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
