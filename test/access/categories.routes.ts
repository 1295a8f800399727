import type { Greenroom } from '../support/greenroom.js';
import { CURATORS, type Route, SIGNED_IN } from './route-table.js';

const family = 'Fungi';

async function listed(app: Greenroom, name: string) {
  await (await app.as('curator')).post(`/api/v1/categories/${family}`, { name });
  return { family, name };
}

export const routes: Route[] = [
  { route: 'GET /categories', allow: SIGNED_IN },
  { route: 'GET /api/v1/categories', allow: SIGNED_IN },
  {
    route: 'POST /categories',
    allow: CURATORS,
    prepare: (_, { who }) => ({ body: { family, name: `Form ${who}` } }),
  },
  {
    route: 'POST /categories/remove',
    allow: CURATORS,
    prepare: async (app, { who }) => ({ body: await listed(app, `Removed ${who}`) }),
  },
  {
    route: 'POST /api/v1/categories/:family',
    allow: CURATORS,
    prepare: (_, { who }) => ({ params: { family }, body: { name: `Added ${who}` } }),
  },
  {
    route: 'DELETE /api/v1/categories/:family/:name',
    allow: CURATORS,
    prepare: async (app, { who }) => ({ params: await listed(app, `Deleted ${who}`) }),
  },
];
