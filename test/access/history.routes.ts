import { act, formOf, upload } from '../support/submissions.js';
import { once, OWNER_AND_CURATORS, type Route } from './route-table.js';

const draft = once(async (app) => {
  const submitter = await app.as('submitter');
  const { id, revision } = await act(submitter, await upload(submitter), 'fixes', {
    fixes: [{ type: 'describe-by-name' }],
  });
  return { params: { id, step: 1 }, revision };
});

const [API, PAGE] = ['/api/v1/submissions/:id', '/submissions/:id'];

/** Each body is stale or only a preview, so that every visitor meets the same draft. */
function posts(paths: string[], body: (revision: number) => unknown): Route[] {
  return paths.map((path) => ({
    route: `POST ${path}`,
    allow: ['submitter'],
    prepare: async (app) => {
      const { params, revision } = await draft(app);
      return { params, body: body(revision) };
    },
  }));
}

export const routes: Route[] = [
  ...[
    `${API}/fix-log`,
    ...[API, PAGE].flatMap((base) => [`${base}/history`, `${base}/history/:step`, `${base}/sheet`]),
  ].map((path) => ({ route: `GET ${path}`, allow: OWNER_AND_CURATORS, prepare: draft })),
  ...posts([`${PAGE}/history/undo`, `${PAGE}/history/redo`, `${PAGE}/sheet/apply`], () => ({
    revision: 0,
    fixes: [],
  })),
  ...posts([`${API}/fix-log`, `${PAGE}/history/fix-log`, `${PAGE}/sheet`], () =>
    formOf({ revision: 0 }, { 'traits.csv': 'trait,units\nweight,g\n' }),
  ),
  ...posts([`${API}/fixes/preview`], (revision) => ({
    revision,
    fixes: [{ type: 'set-value', trait: 'weight', sample: 'S1', value: 20 }],
  })),
  ...posts([`${API}/sheet/preview`], (revision) =>
    formOf({ revision }, { 'traits.csv': 'trait,units\nweight,kg\n' }),
  ),
];
