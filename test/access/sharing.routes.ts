import type { Greenroom } from '../support/greenroom.js';
import { upload } from '../support/submissions.js';
import { ANYONE, type Attempt, once, OWNER_AND_CURATORS, type Route } from './route-table.js';

const [API, PAGE] = ['/api/v1/submissions/:id', '/submissions/:id/share'];
const COLLABORATOR = 'collaborator@example.org';

const draft = once(async (app) => ({
  params: { id: (await upload(await app.as('submitter'))).id as number },
}));

/** As the owner. */
async function post(app: Greenroom, path: string, body: object) {
  const { id } = (await draft(app)).params;
  const made = await (await app.as('submitter')).post(`/api/v1/submissions/${id}/${path}`, body);
  return { id, made: made.body };
}

/** Well formed for every write, and it lets none of the visitors in. */
async function change(app: Greenroom): Promise<Attempt> {
  await app.as(COLLABORATOR);
  return { ...(await draft(app)), body: { email: COLLABORATOR, openToAnalysts: false } };
}

async function collaborator(app: Greenroom): Promise<Attempt> {
  await app.as(COLLABORATOR);
  const { id, made } = await post(app, 'collaborators', { email: COLLABORATOR });
  return { params: { id, userId: made.id } };
}

async function link(app: Greenroom): Promise<Attempt> {
  const { id, made } = await post(app, 'preview-links', {});
  return {
    params: { id, linkId: made.id, token: made.url.split('/').pop(), rule: 'sample.new' },
    query: { name: 'weight', format: 'tidy' },
  };
}

const GROUPS: [string[], Route['allow'], Route['prepare']][] = [
  [[`GET ${API}/sharing`, `GET ${API}/preview-links`, `GET ${PAGE}`], OWNER_AND_CURATORS, draft],
  [
    [
      `PATCH ${API}/sharing`,
      ...['collaborators', 'preview-links'].map((path) => `POST ${API}/${path}`),
      ...['collaborators', 'analysts', 'links'].map((path) => `POST ${PAGE}/${path}`),
    ],
    ['submitter'],
    change,
  ],
  [
    [`DELETE ${API}/collaborators/:userId`, `POST ${PAGE}/collaborators/:userId/remove`],
    ['submitter'],
    collaborator,
  ],
  [[`DELETE ${API}/preview-links/:linkId`, `POST ${PAGE}/links/:linkId/revoke`], OWNER_AND_CURATORS, link],
  [
    ['', '/issues/:rule', '/table', '/data', '/explore', '/trait', '/correlate', '/export'].map(
      (path) => `GET /preview/:token${path}`,
    ),
    ANYONE,
    once(link),
  ],
];

export const routes: Route[] = GROUPS.flatMap(([group, allow, prepare]) =>
  group.map((route) => ({ route, allow, prepare })),
);
