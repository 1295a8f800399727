import type { Greenroom } from '../support/greenroom.js';
import { formOf, upload } from '../support/submissions.js';
import { type Attempt, once, OWNER_AND_CURATORS, type Route, SIGNED_IN } from './route-table.js';

const draft = once(async (app) => {
  const submitter = await app.as('submitter');
  const { id } = await upload(submitter);
  const { files } = (await submitter.get(`/api/v1/submissions/${id}/files`)).body;
  return { params: { id, fileId: files[0].id, rule: 'sample.new' } };
});

/** Well formed, so that it reaches the permission; stale, so that every visitor meets the same draft. */
const STALE = { revision: 0, fixes: [{ type: 'describe-by-name' }], fix: '{}', text: 'x' };

async function staleChange(app: Greenroom): Promise<Attempt> {
  return { ...(await draft(app)), body: STALE };
}

async function staleUpload(app: Greenroom): Promise<Attempt> {
  return { ...(await draft(app)), body: formOf({ revision: 0 }, { 'pheno.csv': 'id,weight\nS1,1\n' }) };
}

function rows(routes: string[], allow: Route['allow'], prepare?: Route['prepare']): Route[] {
  return routes.map((route) => ({ route, allow, prepare }));
}

const [API, PAGE] = ['/api/v1/submissions/:id', '/submissions/:id'];
const onBoth = (method: string, paths: string[]) =>
  paths.flatMap((path) => [API, PAGE].map((base) => `${method} ${base}${path}`));

export const routes: Route[] = [
  ...rows(['GET /submissions', 'GET /api/v1/submissions'], SIGNED_IN),
  ...rows(
    [
      'GET /submissions/new',
      'POST /submissions/new',
      'GET /submissions/template.zip',
      'POST /api/v1/submissions',
    ],
    ['submitter', 'other-submitter', 'curator', 'admin'],
  ),
  ...rows(
    [
      ...onBoth('GET', ['', '/issues/:rule', '/files']),
      `GET ${API}/issues`,
      `GET ${API}/files/:fileId`,
      `GET ${API}/export`,
      `GET ${PAGE}/table`,
    ],
    OWNER_AND_CURATORS,
    draft,
  ),
  ...rows(
    [
      ...onBoth('POST', [
        '/fixes',
        '/undo',
        '/redo',
        '/recheck',
        '/submit',
        '/withdraw',
        '/files/:fileId/remove',
      ]),
      `PATCH ${API}`,
      `POST ${PAGE}/details`,
      `POST ${PAGE}/corrections`,
    ],
    ['submitter'],
    staleChange,
  ),
  ...rows(onBoth('POST', ['/files']), ['submitter'], staleUpload),
];
