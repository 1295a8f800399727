export { EXPORT_PARTS, type ExportOptions, type PreparedExport } from './format.js';
export * from './formats.js';
export type { ExportColumn, ExportMatrix, ExportRow, ExportSample, ExportSource } from './source.js';
export * from './staged-source.js';
export { Survey } from './survey.js';
export { bimbamBundle, bimbamGenotypes } from './writers/bimbam.js';
export { genoFile } from './writers/geno.js';
export { rqtl2Bundle } from './writers/rqtl2.js';
export type { TidyRow } from './writers/tidy.js';
