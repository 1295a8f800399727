export { gemmaFeature } from './gemma/index.js';
export { type Finding, importCatalog, type ImportCounts, type ImportListener } from './import/index.js';
export { readApiFeature } from './read/index.js';
export { tarballFeature } from './upload/index.js';
