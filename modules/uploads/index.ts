export * from './move-durably.js';
export * from './multipart.service.js';
export * from './upload.store.js';
export * from './uploads.module.js';
export * from './url-fetcher.service.js';
