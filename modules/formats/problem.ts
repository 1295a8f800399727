import type { ReadingChange } from './reading-options.js';
import type { Role } from './role.js';

export type Severity = 'error' | 'warning' | 'note';

/** What a reader can find. The code of a rule never changes. */
export const READING_RULES = {
  'archive.unreadable': ['error', 'An archive cannot be read'],
  'archive.unsafe-entry': ['error', 'An archive holds an entry that is not safe to unpack'],
  'limit.exceeded': ['error', 'A file is over a limit'],
  'control.missing': ['error', 'There is no control file'],
  'control.several': ['error', 'There is more than one control file'],
  'control.unreadable': ['error', 'The control file cannot be read'],
  'control.invalid': ['error', 'The control file has a setting that cannot be used'],
  'control.slip': ['warning', 'The control file has a slip that was read past'],
  'file.absent': ['error', 'A file that the control file names is absent'],
  'file.data-missing': ['error', 'The main data file is missing'],
  'file.role-unclear': ['error', 'It is not clear what a file or sheet holds'],
  'file.listed-twice': ['warning', 'A file is listed twice'],
  'file.ignored': ['note', 'A file was not read'],
  'file.not-a-table': ['error', 'A file is not a table that can be read'],
  'file.empty': ['error', 'A file holds no data'],
  'file.cut-short': ['error', 'A file seems to be cut short'],
  'file.encoding': ['error', 'The text encoding of a file is unclear'],
  'file.separator': ['error', 'A file does not use the declared separator'],
  'file.decimal-mark': ['error', 'The decimal mark of a file is unclear'],
  'file.header': ['error', 'The header of a table is unclear'],
  'file.stray-quote': ['error', 'A quotation mark is never closed'],
  'file.size-mismatch': ['error', 'A table is not the size that its comments declare'],
  'file.assumed': ['note', 'Something was assumed while reading'],
  'row.ragged': ['error', 'A row has too few or too many cells'],
  'row.commented': ['warning', 'A comment line looks like a row of data'],
  'metadata.conflict': ['error', 'The files describe one thing in two ways'],
} as const satisfies Record<string, readonly [Severity, string]>;
export type ReadingRule = keyof typeof READING_RULES;

/** A fault in the files, or a note of what was assumed. Readers report these and never throw for bad input. */
export interface ReadProblem {
  rule: ReadingRule;
  /** What is wrong and what to do. The report puts the file, line and column before it. */
  message: string;
  file?: string;
  /** Decides whether the problem blocks: without a role it always does. */
  role?: Role;
  line?: number;
  column?: number;
  value?: string;
  /** Ways to settle it, the likeliest first. */
  choices?: { label: string; changes: ReadingChange[] }[];
}
