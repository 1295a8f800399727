export { loadBundle } from './load-bundle.js';
