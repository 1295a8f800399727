import { workflowSql } from '../support/sql.js';
import { once, type Route } from './route-table.js';

/** It belongs to no submission, so no module shares it. It has ended, so every visitor meets the same job. */
const submittersJob = once(async (app) => {
  const [{ id }] = await workflowSql(
    app,
    `INSERT INTO gr_job (name, payload, title, ownerId, nextUrl, cancellable, state, progress, log, attempt, interruptions, createdAt)
     VALUES ('example', '{}', 'An example', ?, '/', 1, 'cancelled', 0, '', 1, 0, 0) RETURNING id`,
    (await app.as('submitter')).id,
  );
  return { params: { id } };
});

export const routes: Route[] = [
  'GET /api/v1/jobs/:id',
  'POST /api/v1/jobs/:id/cancel',
  'GET /jobs/:id',
  'POST /jobs/:id/cancel',
].map((route) => ({ route, allow: ['submitter', 'admin'], prepare: submittersJob }));
