import { madeUpCross } from '../../modules/mapping/cross.fixture.js';
import { tarballOf } from '../support/archives.js';
import { once, OWNER_AND_CURATORS, type Route } from './route-table.js';

const API = '/api/v1/submissions/:id/mappings';

const mapped = once(async (app) => {
  const submitter = await app.as('submitter');
  const { pheno, dotGeno } = madeUpCross();
  const files = {
    'metadata.json': '{"pheno": "pheno.csv", "geno": "lines.geno"}',
    'pheno.csv': pheno,
    'lines.geno': dotGeno,
  };
  const form = new FormData();
  form.append('file', new Blob([await tarballOf(files)]), 'upload.tar.gz');
  const { token, submission: id } = (await submitter.post('/api/metadata/upload', form)).body;
  // This waits for the files to be read.
  await submitter.get(`/api/gemma/lmm2/${token}`);
  const run = (await submitter.post(`/api/v1/submissions/${id}/mappings`, {})).body;
  await submitter.waitForJob(run.job.id);
  return { params: { id, token, runId: run.id, file: 'results.assoc.txt' } };
});

const GROUPS: [string[], Route['allow']][] = [
  [
    [`POST ${API}`, `GET ${API}/:runId`, `GET ${API}/:runId/:file`, 'POST /submissions/:id/mappings'],
    OWNER_AND_CURATORS,
  ],
  [
    ['GET /api/gemma/lmm2/:token', 'POST /api/gemma/lmm2/:token', 'GET /api/gemma/lmm2/loco/:token/:file'],
    ['submitter'],
  ],
];

export const routes: Route[] = GROUPS.flatMap(([group, allow]) =>
  group.map((route) => ({ route, allow, prepare: mapped })),
);
