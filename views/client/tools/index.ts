export { isStale } from './draft.js';
export { toolsMenu } from './menu.js';
export { postEdit } from './post-edit.js';
