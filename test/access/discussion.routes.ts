import { upload } from '../support/submissions.js';
import { once, OWNER_AND_CURATORS, type Route, SIGNED_IN } from './route-table.js';

/** It is open to analysts, who may then see its data and must still be kept from its conversation. */
const discussed = once(async (app) => {
  const submitter = await app.as('submitter');
  const { id } = await upload(submitter);
  const fixes = [{ type: 'set-value', trait: 'weight', sample: 'S1', value: 1 }];
  const { body } = await (await app.as('curator')).post(`/api/v1/submissions/${id}/threads`, { fixes });
  const opened = await submitter.patch(`/api/v1/submissions/${id}/sharing`, { openToAnalysts: true });
  if (opened.status !== 200) throw new Error(opened.text);
  return { id, thread: body.id, comment: body.comments[0].id };
});

const [API, PAGE] = ['/api/v1/submissions/:id', '/submissions/:id/conversation'];

function rows(method: string, paths: string[], allow = OWNER_AND_CURATORS): Route[] {
  return paths.map((path) => ({
    route: `${method} ${path}`,
    allow,
    prepare: async (app) => {
      const params = await discussed(app);
      // The revision is stale, so that nobody accepts the fix.
      return {
        params,
        body: method === 'POST' ? { text: 'Why?', revision: 0, comment: params.comment } : undefined,
      };
    },
  }));
}

/** Everyone tries a notification of the submitter's. */
const notification: Route['prepare'] = async (app) => {
  await discussed(app);
  const { notifications } = (await (await app.as('submitter')).get('/api/v1/notifications')).body;
  return { params: { id: notifications[0].id } };
};

const ON_A_THREAD = [
  'threads',
  'threads/:thread/comments',
  'threads/:thread/resolve',
  'threads/:thread/reopen',
];

export const routes: Route[] = [
  ...rows(
    'GET',
    ['timeline', 'threads', 'threads/:thread', 'comments/:comment/fixes'].map((path) => `${API}/${path}`),
  ),
  ...rows('GET', [PAGE, `${PAGE}/new`, `${PAGE}/threads/:thread`]),
  ...rows(
    'POST',
    [API, PAGE].flatMap((base) => ON_A_THREAD.map((path) => `${base}/${path}`)),
  ),
  ...rows('POST', [`${API}/comments/:comment/accept`, `${PAGE}/threads/:thread/accept`], ['submitter']),

  ...['GET /notifications', 'GET /api/v1/notifications', 'GET /api/v1/notifications/settings'].map(
    (route) => ({ route, allow: SIGNED_IN }),
  ),
  ...[
    'POST /notifications/read',
    'POST /api/v1/notifications/read',
    'POST /notifications/settings',
    'PATCH /api/v1/notifications/settings',
  ].map((route) => ({ route, allow: SIGNED_IN, prepare: () => ({ body: { email: true } }) })),
  ...['GET /notifications/:id', 'POST /notifications/:id/read', 'POST /api/v1/notifications/:id/read'].map(
    (route): Route => ({ route, allow: ['submitter'], prepare: notification }),
  ),
];
