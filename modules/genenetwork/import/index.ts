import type { importCatalog as runImport } from './import-catalog.js';

export type { Finding, ImportCounts, ImportListener } from './report.js';

/** Loaded on first use, so that servers and jobs do not pay for its MySQL client and character tables. */
export const importCatalog: typeof runImport = async (...args) =>
  (await import('./import-catalog.js')).importCatalog(...args);
