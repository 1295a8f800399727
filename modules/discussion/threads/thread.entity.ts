import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { Fix, Rehearsal } from '../../fixes/index.js';
import type { Anchor } from './anchor.js';

export type Suggestion = Omit<Rehearsal, 'fixes'>;

@Entity('gr_thread')
export class Thread {
  @PrimaryGeneratedColumn() id!: number;
  @Column('int') submissionId!: number;
  @Column('simple-json') anchor!: Anchor;
  /** Null while the thread is open. */
  @Column('int', { nullable: true }) resolverId!: number | null;
}

@Entity('gr_comment')
export class Comment {
  @PrimaryGeneratedColumn() id!: number;
  @Column('int') threadId!: number;
  @Column('int') authorId!: number;
  @Column('text') text!: string;
  /** The submission's revision when this was written. */
  @Column('int') revision!: number;
  @Column('bigint') at!: number;

  @Column('simple-json', { nullable: true }) suggestion!: Suggestion | null;
  /** The suggestion's fixes, which can name thousands of traits. */
  @Column('simple-json', { nullable: true, select: false }) fixes?: Fix[] | null;
  @Column('int', { nullable: true }) acceptorId!: number | null;
  /** The revision that accepting made. */
  @Column('int', { nullable: true }) acceptedIn!: number | null;
}

export function threadPath({ id, submissionId }: Pick<Thread, 'id' | 'submissionId'>): string {
  return `/submissions/${submissionId}/conversation/threads/${id}`;
}
