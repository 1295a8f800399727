import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('gr_ncbi_answer')
export class NcbiAnswer {
  @PrimaryColumn('varchar') source!: string;
  @PrimaryColumn('varchar') term!: string;
  /** Null if NCBI does not know the term. */
  @Column('simple-json', { nullable: true }) record!: object | null;
  @Column('bigint') expiresAt!: number;
}
