import type { Route } from './route-table.js';

export const routes: Route[] = [
  { route: 'POST /api/metadata/upload', allow: ['submitter', 'other-submitter', 'curator', 'admin'] },
];
