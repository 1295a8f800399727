export { isLitter } from './archives/archive-entry.js';
export { isBundleName } from './archives/sniff.js';
export { unpackArchive, type UnpackedArchive } from './archives/unpack-archive.js';
export type { Bundle, FetchFile, InputFile, StudyFacts } from './bundle.js';
export { callsOfCrossType, DEFAULT_GENOTYPE_CODES } from './control/genotype-codes.js';
export type { Excerpt } from './excerpt.js';
export { openBundle } from './open-bundle.js';
export { readStudyFacts } from './study-facts.js';
export { fileNameOfUrl } from './url.js';
