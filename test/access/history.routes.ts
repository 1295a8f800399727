import { upload } from '../support/submissions.js';
import { once, type Route } from './route-table.js';

const draft = once(async (app) => ({ params: { id: (await upload(await app.as('submitter'))).id } }));

export const routes: Route[] = [
  {
    route: 'POST /api/v1/submissions/:id/fixes/preview',
    allow: ['submitter'],
    prepare: async (app) => ({ ...(await draft(app)), body: { revision: 0, fixes: [] } }),
  },
];
