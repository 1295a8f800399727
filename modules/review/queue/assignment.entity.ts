import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The curator who has taken a submission on. It lasts from one round to the next, and bars nobody from deciding. */
@Entity('gr_assignment')
export class Assignment {
  @PrimaryColumn('int') submissionId!: number;
  @Column('int') userId!: number;
}
