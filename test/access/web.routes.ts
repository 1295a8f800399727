import { ANYONE, type Route } from './route-table.js';

export const routes: Route[] = [
  { route: 'GET /health', allow: ANYONE },
  { route: 'GET /health/live', allow: ANYONE },
  { route: 'GET /api/docs', allow: ANYONE },
  { route: 'GET /api/docs-json', allow: ANYONE },
];
