import { act, formOf, upload } from '../support/submissions.js';
import { once, OWNER_AND_CURATORS, type Route } from './route-table.js';

const draft = once(async (app) => {
  const submitter = await app.as('submitter');
  const { id } = await act(submitter, await upload(submitter), 'fixes', {
    fixes: [{ type: 'describe-by-name' }],
  });
  return { params: { id, step: 1 } };
});

const [API, PAGE] = ['/api/v1/submissions/:id', '/submissions/:id'];

/** Each body is stale, so that every visitor meets the same draft. */
function posts(paths: string[], body: () => unknown): Route[] {
  return paths.map((path) => ({
    route: `POST ${path}`,
    allow: ['submitter'],
    prepare: async (app) => ({ ...(await draft(app)), body: body() }),
  }));
}

export const routes: Route[] = [
  ...[
    `${API}/fix-log`,
    ...[API, PAGE].flatMap((base) => [`${base}/history`, `${base}/history/:step`, `${base}/sheet`]),
  ].map((path) => ({ route: `GET ${path}`, allow: OWNER_AND_CURATORS, prepare: draft })),
  ...posts(
    [`${API}/fixes/preview`, `${PAGE}/history/undo`, `${PAGE}/history/redo`, `${PAGE}/sheet/apply`],
    () => ({ revision: 0, fixes: [] }),
  ),
  ...posts([`${API}/fix-log`, `${API}/sheet/preview`, `${PAGE}/history/fix-log`, `${PAGE}/sheet`], () =>
    formOf({ revision: 0 }, { 'traits.csv': 'trait,units\nweight,g\n' }),
  ),
];
