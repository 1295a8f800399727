import { Column, Entity } from 'typeorm';
import { NamedRecord } from './named-record.js';

@Entity('Species')
export class Species extends NamedRecord {
  @Column('varchar', { nullable: true }) scientificName!: string | null;
  /** GeneNetwork's broad grouping, such as Vertebrates or Plants; not the taxonomic rank. */
  @Column('varchar', { nullable: true }) family!: string | null;
  @Column('int', { nullable: true }) taxonomyId!: number | null;
}
