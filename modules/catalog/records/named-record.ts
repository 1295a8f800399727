import { Column, PrimaryColumn } from 'typeorm';

/** What catalog records share. Both databases ignore the case of column names, so `speciesId` is `SpeciesId`. */
export abstract class NamedRecord {
  @PrimaryColumn('int') id!: number;
  @Column('varchar') name!: string;
  @Column('varchar') nameKey!: string;
  /** The promotion that added it. */
  @Column('int', { nullable: true }) receiptId!: number | null;
  /** Its id in the classic database that it was imported from. */
  @Column('int', { nullable: true }) classicId!: number | null;
}

export abstract class SpeciesRecord extends NamedRecord {
  @PrimaryColumn('int') speciesId!: number;
}
