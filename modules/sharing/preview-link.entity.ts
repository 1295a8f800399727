import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/** Lets whoever holds its secret read one submission. The secret itself is never stored. */
@Entity('gr_preview_link')
export class PreviewLink {
  @PrimaryGeneratedColumn() id!: number;
  @Column('int') submissionId!: number;
  @Column('varchar') digest!: string;
  /** The owner's note of whom it is for. Its holder never sees it. */
  @Column('varchar') label!: string;
  @Column('bigint') createdAt!: number;
  @Column('bigint') expiresAt!: number;
  @Column('bigint', { nullable: true }) revokedAt!: number | null;
}

export type LinkState = 'active' | 'expired' | 'revoked';

export function stateOf({ expiresAt, revokedAt }: PreviewLink): LinkState {
  if (revokedAt !== null) return 'revoked';
  return expiresAt > Date.now() ? 'active' : 'expired';
}
