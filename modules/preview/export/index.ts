export { ExportQuery } from './export.dto.js';
export * from './export.module.js';
export * from './export.service.js';
export * from './promoted-source.service.js';
