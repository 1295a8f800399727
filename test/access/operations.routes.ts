import type { Route } from './route-table.js';

export const routes: Route[] = [{ route: 'GET /metrics', allow: ['admin'] }];
