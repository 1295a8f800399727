import type { Bundle, FileOptions, GenotypeCodes, Kind, Part, ReadProblem, Role } from '../formats/index.js';

/** A feature is a row of the matrix: a trait (a phenotype or probe set) or a marker. */
export const AXES = ['trait', 'marker'] as const;
export type Axis = (typeof AXES)[number];
export const PART_OF_AXIS: Readonly<Record<Axis, Part>> = { trait: 'traits', marker: 'genotypes' };

/** A marker's calls are its `value` layer. */
export const LAYERS = ['value', 'se', 'n'] as const;
export type Layer = (typeof LAYERS)[number];

/**
 * Metadata as text, with no entry for an empty field. Fields that Greenroom knows have fixed names:
 * `description`, `units` and `pubmedid` for a phenotype; `symbol`, `chr`, `mb`, `description`, `geneid`,
 * `strand_gene` and `strand_probe` for a probe set; `chr`, `cm`, `mb`, `sequence` and `source` for a marker;
 * `aliases`, `symbol` and `sex` for a sample. Other columns keep their headers.
 */
export type Fields = Map<string, string>;

/** Where a file has a feature or sample: its line if it is a row there, or else its column. */
export type Place = readonly [file: number, position: number];

export interface Feature {
  /** Rises in the order of reading, and is not stable from one upload to the next. */
  id: number;
  axis: Axis;
  name: string;
  /** A file of values or calls has it. */
  inData: boolean;
  /** A metadata file or map has it, or a fix has described it. */
  described: boolean;
  fields: Fields;
  places: Place[];
}

export interface Sample {
  /** Also its index in every vector. An index without a sample is empty in all of them. */
  id: number;
  name: string;
  /** A founder of a multi-parent cross: it has calls, but is no member of the population. */
  founder: boolean;
  /** The parts whose files have it. */
  parts: Part[];
  /** What the submitter says of a name that the population lacks. */
  proposal?: 'new' | 'same-individual';
  fields: Fields;
  places: Place[];
}

export interface StagedFile {
  id: number;
  name: string;
  role: Role;
  /** Features are in rows. */
  transposed: boolean;
  headerLine: number;
  /** For a table of metadata, the column of each field. */
  fieldColumns: [field: string, column: number][];
  /** How it was read in the end, whether declared, detected or chosen. */
  readAs: { separator: string; encoding: string; decimalMark: string; skipColumns: number };
  /** The reading options that a person chose. */
  chosen: FileOptions;
  /** The first cells of the header and the first rows, from the names on. The checks judge the layout by them. */
  corner: string[][];
}

/** A problem that belongs to one row ends when that row's feature or sample is dropped. */
export interface StagedProblem extends ReadProblem {
  featureId?: number;
  sampleId?: number;
  /** How many problems this one stands for, where there were too many to keep each. */
  count?: number;
}

export type BundleFacts = Pick<Bundle, 'controlFile' | 'entries' | 'study'> & { kind: Kind };

export interface Acknowledgement {
  rule: string;
  reason: string;
  /** The warning opens again if it comes to be found more often than this. */
  count?: number;
}

/** A replayed fix that was not applied, because the new file has another value there. */
export interface Conflict {
  id: string;
  message: string;
  fix: { type: string };
  /** Which of the logged fix's targets it is about. */
  positions?: number[];
  /** Of a transform, the ids of those targets. */
  untransformed?: number[];
  featureId?: number;
  sampleId?: number;
}

/** What fixes can change besides features, samples and cells. */
export interface StagedSettings {
  genotypeCodes: GenotypeCodes;
  acknowledgements: readonly Acknowledgement[];
  conflicts: readonly Conflict[];
}

export interface Counts {
  samples: number;
  traits: number;
  values: number;
  markers: number;
  calls: number;
}
