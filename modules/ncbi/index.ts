export { SWITCHED_OFF } from './look-up.handler.js';
export { ncbiFeature, NcbiModule } from './ncbi.module.js';
export { NcbiService } from './ncbi.service.js';
export { GEO_PLATFORM_ACCESSION } from './sources/geo.js';
export { type NcbiRecords, type SourceName, SOURCES } from './sources/sources.js';
