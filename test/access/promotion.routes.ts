import { promote, upload } from '../support/submissions.js';
import { once, OWNER_AND_CURATORS, type Route } from './route-table.js';

const promoted = once(async (app) => {
  const submitter = await app.as('submitter');
  const { id } = await promote(submitter, await app.as('curator'), await upload(submitter));
  return { params: { id } };
});

export const routes: Route[] = [
  { route: 'GET /submissions/:id/promoted', allow: OWNER_AND_CURATORS, prepare: promoted },
];
