export {
  type Bundle,
  callsOfCrossType,
  DEFAULT_GENOTYPE_CODES,
  type Excerpt,
  type FetchFile,
  fileNameOfUrl,
  type InputFile,
  isBundleName,
  isLitter,
  openBundle,
  readStudyFacts,
  type StudyFacts,
  unpackArchive,
  type UnpackedArchive,
} from './bundles/index.js';
export { type CallName, CALLS, type GenotypeCodes, MULTI_ALLELE_CALL_BASE } from './calls.js';
export { type Kind, KINDS, type Part, PROMOTED_PARTS } from './kind.js';
export { DEFAULT_READING_LIMITS, type ReadingLimits } from './limits.js';
export { previewReading, type ReadingPreview } from './preview.js';
export { READING_RULES, type ReadingRule, type ReadProblem, type Severity } from './problem.js';
export { ENCODINGS, type FileOptions, type ReadingOptions } from './reading-options.js';
export { PART_OF_ROLE, type Role, ROLES, roleWords } from './role.js';
export type { TableSource } from './table-source.js';
export {
  type DecimalMark,
  type Encoding,
  parseNumber,
  type Row,
  separatorWords,
  Table,
  UNREAD,
} from './tables/index.js';
export { guarded, guardedUnread, isFormula, TEXT_GUARD_KEY, unguarded } from './text-guard.js';
