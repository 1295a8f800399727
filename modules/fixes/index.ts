export * from './edit.js';
export * from './fix-log.js';
export type { Fix } from './fix-type.js';
export { parseFix } from './parse-fix.js';
export * from './stage-files.js';
export { FIX_TYPES } from './types/index.js';
