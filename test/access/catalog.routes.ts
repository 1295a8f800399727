import { MainDatabase } from '../promotion/main-database.js';
import { CURATORS, once, type Route, SIGNED_IN } from './route-table.js';

const params = { species: 'barley', population: 'Access', number: 10001 };

const promoted = once(async (app) => {
  const main = new MainDatabase();
  await main.open({ env: app.env });
  await main.submission(params, { samples: ['AC1'], traits: [{ name: 'height', value: [1] }] }).promote();
  await main.close();
  return { params };
});

const POPULATIONS = '/api/v1/species/:species/populations';

export const routes: Route[] = [
  ...[
    '/api/v1/species',
    POPULATIONS,
    `${POPULATIONS}/:population`,
    `${POPULATIONS}/:population/samples`,
    `${POPULATIONS}/:population/phenotypes/export`,
    '/data',
    '/data/:species/:population',
    '/data/:species/:population/phenotypes/:number',
  ].map((path) => ({ route: `GET ${path}`, allow: SIGNED_IN, prepare: promoted })),
  {
    route: `POST ${POPULATIONS}`,
    allow: CURATORS,
    prepare: (_, { who }) => ({ params, body: { name: who } }),
  },
  {
    route: `POST ${POPULATIONS}/:population/samples`,
    allow: CURATORS,
    prepare: async (app, { who }) => ({ ...(await promoted(app)), body: { samples: [{ name: who }] } }),
  },
];
