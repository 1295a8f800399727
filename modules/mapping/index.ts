export { findGemma } from './engine/gemma-program.js';
export { MappingInput } from './mapping.dto.js';
export * from './mapping.module.js';
export { MappingService, type Run } from './mapping.service.js';
export type { MappingOptions } from './model.js';
export { ResultStore } from './result.store.js';
