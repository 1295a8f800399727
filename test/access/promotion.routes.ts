import { CLEAN_FILES, promote, upload } from '../support/submissions.js';
import { CURATORS, once, OWNER_AND_CURATORS, type Route, SIGNED_IN } from './route-table.js';

const CROSS = {
  ...CLEAN_FILES,
  'control.yaml':
    'pheno: pheno.csv\nphenocovar: phenocovar.csv\ngeno: geno.csv\ngmap: gmap.csv\ncrosstype: f2\n',
  'geno.csv': 'id,m1\nS1,A\nS2,B\nS3,H\n',
  'gmap.csv': 'marker,chr,pos\nm1,1,0\n',
};

const promoted = once(async (app) => {
  const submitter = await app.as('submitter');
  const draft = await upload(submitter, CROSS, { kind: 'cross', assembly: 'v1', confidential: 'true' });
  const { id, species, population } = await promote(submitter, await app.as('curator'), draft);
  const marker = { kind: 'genotypes', dataset: `${population}Geno`, feature: 'm1' };
  return { params: { id, species, population, number: 10001, ...marker } };
});

// A stale revision gets past every permission, and retracts nothing.
const stale: Route['prepare'] = async (app) => ({
  ...(await promoted(app)),
  body: { revision: 0, reason: 'A reason' },
});

export const routes: Route[] = [
  { route: 'GET /submissions/:id/promoted', allow: OWNER_AND_CURATORS, prepare: promoted },
  { route: 'GET /submissions/:id/retract', allow: CURATORS, prepare: promoted },
  { route: 'GET /api/v1/submissions/:id/retraction-plan', allow: CURATORS, prepare: promoted },
  { route: 'POST /submissions/:id/retract', allow: CURATORS, prepare: stale },
  { route: 'POST /api/v1/submissions/:id/retract', allow: CURATORS, prepare: stale },
  { route: 'POST /submissions/:id/start-again', allow: ['submitter'], prepare: promoted },
  { route: 'POST /api/v1/submissions/:id/start-again', allow: ['submitter'], prepare: promoted },
  { route: 'GET /search', allow: SIGNED_IN },
  { route: 'GET /api/v1/search', allow: SIGNED_IN },
  ...['/data/:species/:population', '/api/v1/species/:species/populations/:population'].flatMap((base) =>
    ['phenotypes/:number', ':kind/:dataset/:feature'].map((path) => ({
      route: `GET ${base}/${path}/provenance`,
      allow: OWNER_AND_CURATORS,
      prepare: promoted,
    })),
  ),
];
