import type { Greenroom } from '../support/greenroom.js';
import { act, upload } from '../support/submissions.js';
import { CURATORS, once, type Route } from './route-table.js';

const inReview = once(async (app: Greenroom) => {
  const submitter = await app.as('submitter');
  const draft = await upload(submitter);
  await act(submitter, draft, 'fixes', {
    fixes: [{ type: 'set-value', trait: 'weight', sample: 'S1', value: 22 }],
  });
  const { id } = await act(submitter, draft, 'submit');
  // A stale revision gets past every permission, and decides nothing.
  return { params: { id, step: 1 }, body: { revision: 0, reason: 'A reason' } };
});

const DECISIONS = ['approve', 'request-changes', 'reject'];

export const routes: Route[] = [
  'GET /review',
  'GET /submissions/:id/review',
  'GET /api/v1/queue',
  'GET /api/v1/submissions/:id/plan',
  'GET /api/v1/submissions/:id/review',
  'GET /submissions/:id/review/steps/:step',
  'GET /api/v1/submissions/:id/review/steps/:step',
  'POST /submissions/:id/assign',
  'POST /submissions/:id/claim',
  'POST /api/v1/submissions/:id/claim',
  'POST /api/v1/submissions/:id/assign',
  ...DECISIONS.flatMap((decision) => [
    `POST /submissions/:id/${decision}`,
    `POST /api/v1/submissions/:id/${decision}`,
  ]),
].map((route) => ({
  route,
  allow: CURATORS,
  prepare: async (app) => {
    const { params, body } = await inReview(app);
    return route.startsWith('GET') ? { params } : { params, body };
  },
}));
