import type { Role } from './role.js';

export const ENCODINGS = ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252', 'macintosh'] as const;

/** What a person has said about one file. It overrules the control file and anything detected. */
export interface FileOptions {
  role?: Role | 'ignore';
  /** One character. A space stands for runs of spaces and tabs. */
  separator?: string;
  encoding?: (typeof ENCODINGS)[number];
  decimalMark?: '.' | ',';
  /** The physical line of the header, from 1, or 0 if the table has none. */
  headerLine?: number;
  /** As R/qtl2 means it: traits or markers are in rows, and samples in columns. */
  transposed?: boolean;
  /** Columns to pass over before the one that holds the names, such as a row index. */
  skipColumns?: number;
  /** Read the cells that a short row lacks as missing. */
  padShortRows?: boolean;
  /** Read quotation marks as ordinary characters. */
  literalQuotes?: boolean;
}

export interface ReadingOptions {
  /** The control file to follow, where there are several. */
  controlFile?: string;
  /** Keyed by the file's name as issues show it. */
  files?: Record<string, FileOptions>;
}

/** One change to the reading options: the body of a `read-as` fix. */
export type ReadingChange = { controlFile: string } | ({ file: string } & FileOptions);
