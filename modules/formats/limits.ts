export interface ReadingLimits {
  unpackedBytes: number;
  /** How many times its own size a large upload may unpack to. */
  expansion: number;
  archiveEntries: number;
  columns: number;
  lineBytes: number;
}

export const DEFAULT_READING_LIMITS: Readonly<ReadingLimits> = {
  unpackedBytes: 50e9,
  // A table that is 99% missing packs about fiftyfold; a run of one byte packs a thousandfold.
  expansion: 250,
  archiveEntries: 10_000,
  columns: 1_000_000,
  lineBytes: 64e6,
};
