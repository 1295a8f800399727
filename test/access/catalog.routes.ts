import { MainDatabase } from '../promotion/main-database.js';
import { CURATORS, once, type Route, SIGNED_IN } from './route-table.js';

const params = {
  species: 'barley',
  population: 'Access',
  number: 10001,
  sample: 'AC1',
  assembly: 'v1',
  platform: 'Chip',
  tissue: 'leaf',
};

const promoted = once(async (app) => {
  const main = new MainDatabase();
  await main.open({ env: app.env });
  await main.submission(params, { samples: ['AC1'], traits: [{ name: 'height', value: [1] }] }).promote();
  await main.close();
  const curator = await app.as('curator');
  await curator.post('/api/v1/species/barley/assemblies', { name: params.assembly });
  await curator.post('/api/v1/species/barley/platforms', { name: params.platform });
  const { id } = (await curator.post('/api/v1/publications', { title: 'Made up' })).body;
  return { params: { ...params, id } };
});

const API = '/api/v1/species/:species';
const PAGE = '/catalog/species/:species';
const POPULATION = '/populations/:population';
const TYPES = Object.entries({
  population: 'populations',
  assembly: 'assemblies',
  platform: 'platforms',
  tissue: 'tissues',
});
const RECORDS = ['', ...TYPES.map(([type, plural]) => `/${plural}/:${type}`)];
const COLLECTIONS = [
  '/api/v1/species',
  '/api/v1/publications',
  ...TYPES.map(([, plural]) => `${API}/${plural}`),
  `${API}${POPULATION}/samples`,
  `${API}/assemblies/:assembly/chromosomes`,
];
const ITEMS = ['/api/v1/publications/:id', ...RECORDS.map((record) => API + record)];
const FORMS = [
  '/catalog/new-species',
  ...TYPES.map(([type]) => `${PAGE}/new-${type}`),
  ...RECORDS.map((record) => `${PAGE}${record}/edit`),
  `${PAGE}${POPULATION}/new-samples`,
  `${PAGE}${POPULATION}/samples/:sample/edit`,
  '/catalog/publications/new',
  '/catalog/publications/:id/edit',
];

const BODIES: Record<string, object> = {
  [`POST ${API}${POPULATION}/samples`]: { samples: [{ name: 'AC1' }] },
  [`POST ${API}/assemblies/:assembly/chromosomes`]: { sizes: 'chr1\t1000\n' },
};

export const routes: Route[] = [
  ...[
    ...COLLECTIONS,
    ...ITEMS,
    `${API}${POPULATION}/phenotypes/export`,
    '/catalog',
    ...RECORDS.map((record) => PAGE + record),
    '/catalog/publications',
    '/catalog/publications/:id',
    '/data',
    '/data/:species/:population',
    '/data/:species/:population/phenotypes/:number',
  ].map((path) => ({ route: `GET ${path}`, allow: SIGNED_IN, prepare: promoted })),
  ...[
    ...FORMS.map((path) => `GET ${path}`),
    ...[...COLLECTIONS, ...FORMS, `${PAGE}/assemblies/:assembly`, '/catalog/complete'].map(
      (path) => `POST ${path}`,
    ),
    ...[...ITEMS, `${API}${POPULATION}/samples/:sample`].map((path) => `PATCH ${path}`),
  ].map((route): Route => ({
    route,
    allow: CURATORS,
    prepare: async (app) => ({ ...(await promoted(app)), body: BODIES[route] }),
  })),
];
