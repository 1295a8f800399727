export { SWITCHED_OFF } from './look-up.handler.js';
export * from './ncbi.module.js';
export * from './ncbi.service.js';
export { GEO_PLATFORM_ACCESSION } from './sources/geo.js';
export * from './sources/sources.js';
