export { toolsMenu, type ToolsOptions } from './menu.js';
export { postEdit, type Submission } from './post-edit.js';
export type { Reference, Selection } from './tool.js';
