export { CorrelationService } from './correlate/correlation.service.js';
export { ExploreService } from './explore/explore.service.js';
export { exportFeature, ExportModule, ExportQuery, ExportService, PromotedSources } from './export/index.js';
export { CorrelationPageQuery, ExploreQuery, TraitQuery } from './preview.dto.js';
export { previewFeature, PreviewModule } from './preview.module.js';
export { findTrait, type NamedTrait } from './trait/find-trait.js';
export { TraitPageService } from './trait/trait-page.service.js';
export { TraitPanels } from './trait/trait-panels.service.js';
