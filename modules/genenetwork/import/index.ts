export { importCatalog } from './import-catalog.js';
export type { Finding, ImportCounts, ImportListener } from './report.js';
