import { promote, upload } from '../support/submissions.js';
import { CURATORS, once, OWNER_AND_CURATORS, type Route } from './route-table.js';

const promoted = once(async (app) => {
  const submitter = await app.as('submitter');
  const { id } = await promote(submitter, await app.as('curator'), await upload(submitter));
  return { params: { id } };
});

// A stale revision gets past every permission, and retracts nothing.
const stale: Route['prepare'] = async (app) => ({
  ...(await promoted(app)),
  body: { revision: 0, reason: 'A reason' },
});

export const routes: Route[] = [
  { route: 'GET /submissions/:id/promoted', allow: OWNER_AND_CURATORS, prepare: promoted },
  { route: 'GET /submissions/:id/retract', allow: CURATORS, prepare: promoted },
  { route: 'GET /api/v1/submissions/:id/retraction-plan', allow: CURATORS, prepare: promoted },
  { route: 'POST /submissions/:id/retract', allow: CURATORS, prepare: stale },
  { route: 'POST /api/v1/submissions/:id/retract', allow: CURATORS, prepare: stale },
  { route: 'POST /submissions/:id/start-again', allow: ['submitter'], prepare: promoted },
  { route: 'POST /api/v1/submissions/:id/start-again', allow: ['submitter'], prepare: promoted },
];
