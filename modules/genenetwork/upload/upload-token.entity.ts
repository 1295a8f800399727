import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The submission that one person's tarball became. Two people who send the same files have a row each. */
@Entity('gr_upload_token')
export class UploadToken {
  @PrimaryColumn('int') userId!: number;
  @PrimaryColumn('varchar') token!: string;
  /** Computed as the token is, but with SHA-256, because an MD5 collision can be made on purpose. */
  @Column('varchar') sha256!: string;
  @Column('int') submissionId!: number;
}
