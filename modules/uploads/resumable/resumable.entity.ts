import { Column, Entity, PrimaryColumn } from 'typeorm';

export const RESUMABLES_PATH = '/api/v1/uploads';

/** A tus upload that no submission has taken yet. How much has arrived is the length of its file. */
@Entity('gr_resumable')
export class Resumable {
  @PrimaryColumn('varchar') id!: string;
  @Column('int') ownerId!: number;
  @Column('varchar') name!: string;
  @Column('bigint') bytes!: number;
  /** Known once a form has named it. */
  @Column('varchar', { nullable: true }) sha256!: string | null;
  /** The request that has the lock, and the latest one that waits for it. */
  @Column('varchar', { nullable: true }) holder!: string | null;
  @Column('varchar', { nullable: true }) wantedBy!: string | null;
  /** When a request last had it. The lock's lease and the upload's expiry both run from here. */
  @Column('bigint') touchedAt!: number;
}
