export { ExportQuery } from './export.dto.js';
export { exportFeature, ExportModule } from './export.module.js';
export { ExportService } from './export.service.js';
export { PromotedSources } from './promoted-source.service.js';
