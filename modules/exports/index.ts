export { EXPORT_PARTS, type ExportOptions } from './format.js';
export {
  EXPORT_FORMAT_NAMES,
  EXPORT_FORMATS,
  type ExportFile,
  type ExportFormatName,
  type ExportRequest,
  prepareExport,
} from './formats.js';
export type { ExportMatrix, ExportSample, ExportSource, TidyRow } from './source.js';
export { stagedSource } from './staged-source.js';
export { Survey } from './survey.js';
export { bimbamGenotypes } from './writers/bimbam.js';
export { genoFile } from './writers/geno.js';
export { rqtl2Bundle } from './writers/rqtl2.js';
export { PLAIN_CALLS } from './genotypes.js';
export { csvName, joined, linesBySample, numberText } from './tables.js';
