export { ApiMappingFile, type MappingDto, MappingInput } from './mapping.dto.js';
export { mappingFeature, MappingModule } from './mapping.module.js';
export { MappingService } from './mapping.service.js';
export { ResultStore } from './result.store.js';
