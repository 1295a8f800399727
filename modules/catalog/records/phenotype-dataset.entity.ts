import { Entity, PrimaryColumn } from 'typeorm';
import { SpeciesRecord } from './named-record.js';

/** A population has one, which holds all its phenotypes. */
@Entity('PublishFreeze')
export class PhenotypeDataset extends SpeciesRecord {
  @PrimaryColumn('int') populationId!: number;

  get key(): Readonly<Record<'speciesId' | 'populationId' | 'publishFreezeId', number>> {
    return { speciesId: this.speciesId, populationId: this.populationId, publishFreezeId: this.id };
  }
}

/** GeneNetwork's own convention, on which its clients rely. */
export function phenotypeDatasetName(populationName: string): string {
  return `${populationName}Publish`;
}
