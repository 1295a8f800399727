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
