export { categoriesFeature } from './categories.module.js';
