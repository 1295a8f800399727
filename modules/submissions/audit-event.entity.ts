import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/** One line of the audit log. Rows are only ever added. */
@Entity('gr_event')
export class AuditEvent {
  @PrimaryGeneratedColumn() id!: number;
  @Column('int') submissionId!: number;
  /** A transition's name, or what else happened: `upload`, `fix`, `undo`. */
  @Column('varchar') type!: string;
  /** Null for what a job did by itself. */
  @Column('int', { nullable: true }) actorId!: number | null;
  /** The revision after the event. */
  @Column('int') revision!: number;
  /** `text` is the event's own words: a reason, a step's description, the names of files. */
  @Column('simple-json') details!: { text?: string; [detail: string]: unknown };
  @Column('bigint') at!: number;
}
