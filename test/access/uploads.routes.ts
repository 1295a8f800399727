import { startUpload } from '../support/resumable.js';
import type { Route, Who } from './route-table.js';

const SUBMITTING: readonly Who[] = ['submitter', 'other-submitter', 'curator', 'admin'];

const prepare: Route['prepare'] = async (app) => ({
  params: { id: await startUpload(await app.as('submitter'), 'pheno.csv', 10) },
});

export const routes: Route[] = [
  ...['GET', 'OPTIONS', 'POST'].map((method) => ({ route: `${method} /api/v1/uploads`, allow: SUBMITTING })),
  ...['HEAD', 'GET', 'PATCH', 'DELETE'].map((method): Route => ({
    route: `${method} /api/v1/uploads/:id`,
    allow: ['submitter'],
    prepare,
  })),
];
