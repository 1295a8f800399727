import { Column, Entity, PrimaryColumn } from 'typeorm';
import { SpeciesRecord } from './named-record.js';

@Entity('Assembly')
export class Assembly extends SpeciesRecord {
  @Column('text', { nullable: true }) description!: string | null;
}

/** Ids rise in the assembly's own order of chromosomes. */
@Entity('Chromosome')
export class Chromosome extends SpeciesRecord {
  @PrimaryColumn('int') assemblyId!: number;
  /** In base pairs. */
  @Column('bigint', { nullable: true }) length!: number | null;
}
