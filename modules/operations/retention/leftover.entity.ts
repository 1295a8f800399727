import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/** Something in the data folder that a cleared draft used. The row lasts until the file is dealt with. */
@Entity('gr_leftover')
export class Leftover {
  @PrimaryGeneratedColumn() id!: number;
  @Column('varchar') kind!: 'staging' | 'uploads' | 'tarballs';
  /** An upload's SHA-256; otherwise a path within the folder that `kind` names. */
  @Column('varchar') name!: string;
}
