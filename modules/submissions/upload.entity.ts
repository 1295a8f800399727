import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/** A file of a submission. One that has been replaced can still be downloaded. */
@Entity('gr_upload')
export class Upload {
  @PrimaryGeneratedColumn() id!: number;
  @Column('int') submissionId!: number;
  @Column('varchar') name!: string;
  @Column('varchar') sha256!: string;
  @Column('bigint') bytes!: number;
  /** Where it was fetched from, if the control file gave it as a URL. */
  @Column('text', { nullable: true }) url!: string | null;
  @Column('int') uploaderId!: number;
  /** The revision that brought it, and the one that replaced or removed it. */
  @Column('int') addedIn!: number;
  @Column('int', { nullable: true }) replacedIn!: number | null;
  @Column('bigint') createdAt!: number;
}
