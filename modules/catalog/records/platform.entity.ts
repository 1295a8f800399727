import { Column, Entity } from 'typeorm';
import { SpeciesRecord } from './named-record.js';

@Entity('GeneChip')
export class Platform extends SpeciesRecord {
  @Column('varchar', { nullable: true }) shortName!: string | null;
  @Column('varchar', { nullable: true }) title!: string | null;
  /** Its accession in GEO, such as GPL1261. */
  @Column('varchar', { nullable: true }) geoPlatform!: string | null;
}
