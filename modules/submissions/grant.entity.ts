import { Column, Entity, PrimaryColumn } from 'typeorm';

export const COLLABORATOR_ACCESS = ['edit', 'view'] as const;
export type CollaboratorAccess = (typeof COLLABORATOR_ACCESS)[number];

/** Someone whom the owner has let into a submission. */
@Entity('gr_collaborator')
export class Collaborator {
  @PrimaryColumn('int') submissionId!: number;
  @PrimaryColumn('int') userId!: number;
  @Column('varchar') access!: CollaboratorAccess;
  @Column('bigint') addedAt!: number;
}

/** While a submission has this row, every analyst can see it. */
@Entity('gr_analyst_opening')
export class AnalystOpening {
  @PrimaryColumn('int') submissionId!: number;
  @Column('bigint') openedAt!: number;
}
