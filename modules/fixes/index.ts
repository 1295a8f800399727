export { applyEdit, applyStep, type Edit, type Effort, effortOf, isSmall } from './edit.js';
export * from './fix-log.js';
export type { Fix } from './fix-type.js';
export { parseFix } from './parse-fix.js';
export * from './preview.js';
export * from './stage-files.js';
export { FIX_TYPES } from './types/index.js';
