export { loadBundle, type LoadRequest } from './load-bundle.js';
