import { upload } from '../support/submissions.js';
import { once, OWNER_AND_CURATORS, type Route } from './route-table.js';

const draft = once(async (app) => {
  const { id } = await upload(await app.as('submitter'));
  return { params: { id }, query: { of: 'trait', file: 'pheno.csv' } };
});

export const routes: Route[] = [
  ...[
    'GET /submissions/:id/reading',
    'GET /api/v1/submissions/:id/reading',
    'GET /api/v1/submissions/:id/reading/preview',
    'GET /api/v1/submissions/:id/names',
    'GET /api/v1/submissions/:id/fields',
  ].map((route) => ({ route, allow: OWNER_AND_CURATORS, prepare: draft })),
  {
    route: 'POST /submissions/:id/reading',
    allow: ['submitter'],
    // A stale revision gets past every permission, and changes nothing.
    prepare: async (app) => ({
      ...(await draft(app)),
      body: { revision: 0, file: 'pheno.csv', transposed: true },
    }),
  },
];
