import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('Publication')
export class Publication {
  @PrimaryColumn('int') id!: number;
  /** Null for unpublished work. */
  @Column('int', { nullable: true }) pubMedId!: number | null;
  @Column('text', { nullable: true }) title!: string | null;
  @Column('text', { nullable: true }) authors!: string | null;
  @Column('varchar', { nullable: true }) journal!: string | null;
  @Column('varchar', { nullable: true }) volume!: string | null;
  @Column('varchar', { nullable: true }) pages!: string | null;
  @Column('int', { nullable: true }) year!: number | null;
  @Column('text', { nullable: true }) abstract!: string | null;
}
