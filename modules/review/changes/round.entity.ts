import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Comparison } from './digests.js';
import type { Outline } from './outline.js';

/** A submission as it was handed in, once for each time that it was. */
@Entity('gr_round')
export class Round {
  @PrimaryColumn('int') submissionId!: number;
  @PrimaryColumn('int') round!: number;
  @Column('int') revision!: number;
  @Column('bigint') at!: number;
  @Column('simple-json') outline!: Outline;
  /** The job that is still to compare its data. */
  @Column('int', { nullable: true }) jobId!: number | null;
  /** How its data differs from each earlier round's, by that round's number. */
  @Column('simple-json', { nullable: true }) comparisons!: Record<number, Comparison[]> | null;
}

/** A curator has had this round before them. */
@Entity('gr_look')
export class Look {
  @PrimaryColumn('int') submissionId!: number;
  @PrimaryColumn('int') userId!: number;
  @PrimaryColumn('int') round!: number;
  /** The name of the transition, if they decided on it. */
  @Column('varchar', { nullable: true }) decision!: string | null;
}
