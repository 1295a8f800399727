export * from './gemma/index.js';
export * from './import/index.js';
export * from './read/index.js';
export * from './upload/index.js';
