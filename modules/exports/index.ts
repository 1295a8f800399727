export * from './tidy.js';
