import { Column, Entity } from 'typeorm';
import { SpeciesRecord } from './named-record.js';

export type PopulationKey = Readonly<Record<'speciesId' | 'populationId', number>>;

@Entity('InbredSet')
export class Population extends SpeciesRecord {
  @Column('varchar', { nullable: true }) fullName!: string | null;
  @Column('varchar', { nullable: true }) code!: string | null;
  @Column('varchar', { nullable: true }) geneticType!: string | null;
  @Column('varchar', { nullable: true }) family!: string | null;
  @Column('varchar', { nullable: true }) mappingMethod!: string | null;
  @Column('text', { nullable: true }) description!: string | null;

  /** How the keys of its descendants begin. */
  get key(): PopulationKey {
    return { speciesId: this.speciesId, populationId: this.id };
  }
}
