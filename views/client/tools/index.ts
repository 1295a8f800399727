export { toolsMenu } from './menu.js';
export { postEdit } from './post-edit.js';
