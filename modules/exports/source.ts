import type { GenotypeCodes, Kind, StudyFacts } from '../formats/index.js';
import type { Axis, Cells } from '../staging/index.js';

export interface TidyRow {
  /** Or a marker, whose `value` is its call. */
  trait: string;
  sample: string;
  value: number;
  se?: number | null;
  n?: number | null;
  /** The full identifier, for promoted data. */
  id?: string;
}

export interface ExportColumn {
  /** The same sample has the same id in both matrices. */
  id: number;
  name: string;
  /** Its index in every vector. */
  at: number;
  /** It is written even if it has no cell. */
  listed: boolean;
}

export interface ExportRow {
  name: string;
  /** The full identifier, for promoted data. */
  id?: string;
  fields: ReadonlyMap<string, string>;
  /** False where only a table of metadata has the feature. */
  inData: boolean;
  cells: Cells;
}

/** Features by samples. It can be read again and again, each time in bounded memory. */
export interface ExportMatrix {
  samples: readonly ExportColumn[];
  founders: readonly ExportColumn[];
  rows(): AsyncIterable<ExportRow> | Iterable<ExportRow>;
  /** Only the values that are present, which a database can give without filling vectors. */
  tidyRows(): AsyncIterable<readonly TidyRow[]> | Iterable<readonly TidyRow[]>;
}

export interface ExportSample {
  name: string;
  fields: ReadonlyMap<string, string>;
}

/** A staging file or promoted data, as the writers see it. */
export interface ExportSource {
  /** For the name of the file. */
  name: string;
  kind: Kind;
  promoted: boolean;
  population?: string;
  study: StudyFacts;
  codes: GenotypeCodes;
  /** The table of sample attributes. */
  samples: readonly ExportSample[];
  /** An axis without features may be left out. */
  matrices: Partial<Record<Axis, ExportMatrix>>;
  /** Ends the work for a client that has left. Some formats read for long before they give a byte. */
  abandoned?: AbortSignal;
}
