export * from './import-catalog.js';
export type { Finding, ImportCounts, ImportListener, Subject } from './report.js';
