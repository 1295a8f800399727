import type { Greenroom } from '../support/greenroom.js';
import { upload } from '../support/submissions.js';
import { once, OWNER_AND_CURATORS, type Route } from './route-table.js';

const draft = once(async (app: Greenroom) => upload(await app.as('submitter')));

async function prepare(app: Greenroom) {
  const { id } = await draft(app);
  return { params: { id }, query: { sheet: 'values' } };
}

async function prepareCells(app: Greenroom) {
  const { id, revision } = await draft(app);
  return {
    params: { id },
    body: { revision, sheet: 'values', rows: [1], columns: ['name'], texts: [['mass']] },
  };
}

export const routes: Route[] = [
  { route: 'GET /submissions/:id/data', allow: OWNER_AND_CURATORS, prepare },
  { route: 'GET /api/v1/submissions/:id/grid', allow: OWNER_AND_CURATORS, prepare },
  { route: 'GET /api/v1/submissions/:id/grid/columns', allow: OWNER_AND_CURATORS, prepare },
  { route: 'GET /api/v1/submissions/:id/grid/rows', allow: OWNER_AND_CURATORS, prepare },
  { route: 'POST /api/v1/submissions/:id/grid/cells', allow: OWNER_AND_CURATORS, prepare: prepareCells },
  { route: 'POST /api/v1/submissions/:id/grid/fixes', allow: ['submitter'], prepare: prepareCells },
];
