export * from './access.decorator.js';
export * from './actor.js';
