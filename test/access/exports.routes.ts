import { promote, upload } from '../support/submissions.js';
import { once, type Route, SIGNED_IN } from './route-table.js';

const params = { species: 'made-up shrew', population: 'Exported' };

export const routes: Route[] = [
  {
    route: 'GET /api/v1/species/:species/populations/:population/attributes/export',
    allow: SIGNED_IN,
    prepare: once(async (app) => {
      const submitter = await app.as('submitter');
      const draft = await upload(
        submitter,
        { 'samples.csv': 'id,sex\nS1,female\n' },
        { ...params, kind: 'samples' },
      );
      await promote(submitter, await app.as('curator'), draft);
      return { params };
    }),
  },
];
