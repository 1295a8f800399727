import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { GenotypeSource } from './genotypes/genotype.service.js';
import type { Model } from './model.js';

/** One mapping of one trait. Its state is its job's, and its results are files. */
@Entity('gr_mapping')
export class MappingRun {
  @PrimaryGeneratedColumn() id!: number;
  @Column('int') submissionId!: number;
  @Column('int') revision!: number;
  @Column('simple-json') model!: Model;
  @Column('simple-json') genotypes!: GenotypeSource;
  /** Digests to look it up by. */
  @Column('varchar') traitKey!: string;
  @Column('varchar') modelKey!: string;
  @Column('int') jobId!: number;
  /** When somebody last asked for it. A trait's page shows the latest. */
  @Column('bigint') requestedAt!: number;
}
