import { ANYONE, once, type Route, SIGNED_IN } from './route-table.js';

const somebody = once(async (app) => ({ params: { id: (await app.as('somebody@example.org')).id } }));

const submittersToken = once(async (app) => {
  const page = await (await app.as('submitter')).submit('/account/tokens', { tokenName: 'Spare' });
  return { params: { id: /\/account\/tokens\/(\d+)\/revoke/.exec(page.text)![1]! } };
});

export const routes: Route[] = [
  { route: 'GET /', allow: ANYONE },
  { route: 'GET /sign-in', allow: ANYONE },
  { route: 'POST /sign-in', allow: ANYONE },
  { route: 'POST /sign-out', allow: SIGNED_IN },
  { route: 'GET /setup/:secret', allow: ANYONE },
  { route: 'POST /setup/:secret', allow: ANYONE },
  { route: 'GET /invitations/:secret', allow: ANYONE },
  { route: 'POST /invitations/:secret', allow: ANYONE },

  { route: 'GET /api/v1/me', allow: SIGNED_IN },
  { route: 'GET /account', allow: SIGNED_IN },
  { route: 'POST /account/name', allow: SIGNED_IN },
  { route: 'POST /account/password', allow: SIGNED_IN },
  { route: 'POST /account/tokens', allow: SIGNED_IN },
  { route: 'POST /account/tokens/:id/revoke', allow: ['submitter'], prepare: submittersToken },

  { route: 'GET /admin/users', allow: ['admin'] },
  { route: 'POST /admin/users', allow: ['admin'] },
  { route: 'GET /admin/users/:id', allow: ['admin'], prepare: somebody },
  { route: 'POST /admin/users/:id/role', allow: ['admin'], prepare: somebody },
  { route: 'POST /admin/users/:id/link', allow: ['admin'], prepare: somebody },
  { route: 'POST /admin/users/:id/disable', allow: ['admin'], prepare: somebody },
  { route: 'POST /admin/users/:id/enable', allow: ['admin'], prepare: somebody },
];
