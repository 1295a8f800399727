import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { Target } from '../checks/index.js';
import type { Edit } from '../fixes/index.js';
import type { Counts } from '../staging/index.js';

export const STATES = [
  'staging',
  'draft',
  'in-review',
  'changes-requested',
  'rejected',
  'promoting',
  'promoted',
  'retracted',
] as const;
export type State = (typeof STATES)[number];

@Entity('gr_submission')
export class Submission {
  @PrimaryGeneratedColumn() id!: number;
  @Column('varchar') title!: string;
  @Column('text') description!: string;
  @Column('int') ownerId!: number;
  @Column('simple-json') target!: Target;
  /** The closed submission whose files and fixes it began with. */
  @Column('int', { nullable: true }) startedFromId!: number | null;

  @Column('varchar') state!: State;
  /** Where `staging` leads when it ends. */
  @Column('varchar') returnState!: 'draft' | 'changes-requested';
  /** Rises with every change to the files, the details or the data. */
  @Column('int') revision!: number;
  /** How many times it has been submitted for review. */
  @Column('int') round!: number;

  /** The current staging file. A job builds a new one, and never writes to this. */
  @Column('varchar', { nullable: true }) stagingFile!: string | null;
  /** The files or the target have changed since the staging file was built. */
  @Column('boolean') unread!: boolean;
  /** The job that holds the submission. Nothing else can change it meanwhile. */
  @Column('int', { nullable: true }) jobId!: number | null;
  /** What that job is to do to the fix log. */
  @Column('simple-json', { nullable: true, select: false }) pendingEdit?: Edit | null;

  @Column('simple-json') counts!: Counts;
  @Column('bigint') errors!: number;
  @Column('bigint') warnings!: number;
  /** Why it is in this state: a curator's reason, or the cause of a failed promotion. */
  @Column('text', { nullable: true }) reason!: string | null;
  /** Why the last job did not finish, until a later change succeeds. */
  @Column('text', { nullable: true }) failure!: string | null;

  @Column('bigint') createdAt!: number;
  @Column('bigint') updatedAt!: number;
  @Column('bigint', { nullable: true }) submittedAt!: number | null;
}
