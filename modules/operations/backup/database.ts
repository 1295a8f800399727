export type Query = <Row>(sql: string) => Promise<Row[]>;

/** The workflow and main stores as files or tables, with no regard to their schema, which is never migrated here. */
export interface RawDatabase {
  readonly kind: 'sqlite' | 'mariadb';
  /** What `save` writes into a backup's folder. */
  readonly files: readonly string[];
  /** Asks the workflow store: as it is now or, once there is a snapshot, as it was then. */
  query: Query;
  isEmpty(): Promise<boolean>;
  /** Fixes both stores at one instant. No submission can change from just before it until `meanwhile` has ended. */
  snapshot(meanwhile: () => Promise<void>): Promise<void>;
  /** Writes the snapshot. */
  save(folder: string): Promise<void>;
  /** Fills empty stores from a backup, and then runs `statements` on the workflow store. */
  load(folder: string, statements: readonly string[]): Promise<void>;
  close(): Promise<void>;
}
