import { CURATORS, type Route } from './route-table.js';

export const routes: Route[] = [
  {
    route: 'POST /api/v1/ncbi/look-ups',
    allow: CURATORS,
    prepare: () => ({ body: { source: 'pubmed', term: '1' } }),
  },
];
