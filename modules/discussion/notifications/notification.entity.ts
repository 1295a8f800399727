import { Column, Entity, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';

/** Something that one person is told. The same row is its e-mail's place in the outbox. */
@Entity('gr_notification')
export class Notification {
  @PrimaryGeneratedColumn() id!: number;
  @Column('int') userId!: number;
  @Column('int') submissionId!: number;
  /** One sentence, which is also the e-mail's subject. */
  @Column('text') text!: string;
  /** The start of a comment or a reason. */
  @Column('text', { nullable: true }) quote!: string | null;
  @Column('varchar') path!: string;
  @Column('bigint') at!: number;
  @Column('bigint', { nullable: true }) readAt!: number | null;
  /** When a server may next try to send it. Null once it is sent, given up or not wanted. */
  @Column('bigint', { nullable: true }) mailDueAt!: number | null;
  @Column('int') mailAttempts!: number;
}

/** A person who has switched e-mail off. */
@Entity('gr_mail_opt_out')
export class MailOptOut {
  @PrimaryColumn('int') userId!: number;
}
