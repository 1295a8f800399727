import { Column, Entity } from 'typeorm';
import { SpeciesRecord } from './named-record.js';

@Entity('Tissue')
export class Tissue extends SpeciesRecord {
  @Column('varchar', { nullable: true }) shortName!: string | null;
}
