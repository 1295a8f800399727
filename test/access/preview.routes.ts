import type { Greenroom } from '../support/greenroom.js';
import { upload } from '../support/submissions.js';
import { once, OWNER_AND_CURATORS, type Route } from './route-table.js';

const draft = once(async (app: Greenroom) => upload(await app.as('submitter')));

async function prepare(app: Greenroom) {
  return { params: { id: (await draft(app)).id }, query: { name: 'weight', trait: 'weight' } };
}

export const routes: Route[] = [
  'GET /submissions/:id/explore',
  'GET /submissions/:id/trait',
  'GET /submissions/:id/correlate',
  'GET /api/v1/submissions/:id/correlations',
  'GET /api/v1/submissions/:id/overlap',
].map((route) => ({ route, allow: OWNER_AND_CURATORS, prepare }));
