export interface ReadingLimits {
  unpackedBytes: number;
  archiveEntries: number;
  columns: number;
  lineBytes: number;
}

export const DEFAULT_READING_LIMITS: Readonly<ReadingLimits> = {
  unpackedBytes: 50e9,
  archiveEntries: 10_000,
  columns: 1_000_000,
  lineBytes: 64e6,
};
