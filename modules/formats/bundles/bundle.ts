import type { GenotypeCodes } from '../calls.js';
import type { Kind } from '../kind.js';
import type { ReadingLimits } from '../limits.js';
import type { ReadProblem } from '../problem.js';
import type { ReadingOptions } from '../reading-options.js';
import type { TableSource } from '../table-source.js';
import type { Excerpt } from './excerpt.js';

/** An uploaded file: the name that its owner gave it, and where its bytes are. */
export interface InputFile {
  name: string;
  path: string;
}

/** The file at a URL, or the words that complete “it was not fetched, because”. */
export type FetchFile = (url: string) => Promise<{ path: string; bytes: number } | { refusal: string }>;

export interface BundleRequest {
  files: readonly InputFile[];
  kind: Kind;
  options: ReadingOptions;
  limits: ReadingLimits;
  /** An empty folder to unpack into. The caller removes it. */
  scratchDir: string;
  /** Without it, no URL is fetched. */
  fetchFile?: FetchFile;
}

/** What the control file says about the study, as opposed to how to read it. */
export interface StudyFacts {
  title?: string;
  description?: string;
  /** As it was written, such as `20210127`. */
  date?: string;
  authors?: string[];
  /** One of R/qtl2's cross types or, in GeneNetwork's metadata, the name of a population. */
  crossType?: string;
  /** GeneNetwork's `cross`, where `crosstype` says something else. */
  cross?: string;
  /** What `geno` names, if the upload has no genotypes. It is unchecked text, for mapping to look up. */
  genotypeSource?: string;
  alleles?: string[];
  xChromosome?: string;
  /** The sample attribute that holds sex, and what its codes mean. */
  sex?: { attribute: string; codes: [code: string, meaning: string][] };
  /** One sample attribute, or else the `columns` of a file of its own. */
  crossInfo?: { attribute?: string; columns?: string[]; codes: [code: string, meaning: string][] };
}

/** The uploaded files, unpacked, with a role for each table that is to be read. */
export interface Bundle {
  controlFile?: string;
  /** Every file and worksheet that was found, whether or not it is to be read. */
  entries: { name: string; bytes: number; type: 'control' | 'table' | 'other' }[];
  /** The start of every entry that is text. */
  excerpts: Excerpt[];
  tables: TableSource[];
  study: StudyFacts;
  genotypeCodes: GenotypeCodes;
  problems: ReadProblem[];
}
