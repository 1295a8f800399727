import { madeUpExpression } from '../support/made-up.js';
import { promote, upload } from '../support/submissions.js';
import { once, OWNER_AND_CURATORS, type Route, SIGNED_IN } from './route-table.js';

const params = { species: 'made-up vole', population: 'Closed', dataset: 'Secret', feature: '1400001_at' };

const GENOTYPES = {
  'control.yaml': 'geno: geno.csv\ngmap: gmap.csv\ncrosstype: f2\n',
  'geno.csv': `id,${params.feature}\nEX0001,A\nEX0002,B\n`,
  'gmap.csv': `marker,chr,pos\n${params.feature},1,0\n`,
};

/** Both datasets are confidential. */
const promoted = once(async (app) => {
  const [submitter, curator] = [await app.as('submitter'), await app.as('curator')];
  const { feature, ...place } = params;
  const target = { ...place, confidential: 'true', assembly: 'vole1' };
  const expression = { kind: 'expression', platform: 'Chip', tissue: 'Liver', study: 'Diet', scale: 'log2' };
  const files = madeUpExpression({ probeSets: 2, samples: 2 });
  await promote(submitter, curator, await upload(submitter, files, { ...target, ...expression }));
  await promote(submitter, curator, await upload(submitter, GENOTYPES, { ...target, kind: 'genotypes' }));
  return { params };
});

const API = '/api/v1/species/:species/populations/:population';
const PAGES = '/data/:species/:population';

export const routes: Route[] = [
  ...[`${API}/attributes`, `${API}/genotypes`, `${API}/expression`, `${PAGES}/attributes`].map((path) => ({
    route: `GET ${path}`,
    allow: SIGNED_IN,
    prepare: promoted,
  })),
  ...['genotypes', 'expression']
    .flatMap((kind) => [
      `${API}/${kind}/:dataset/export`,
      `${PAGES}/${kind}/:dataset`,
      `${PAGES}/${kind}/:dataset/:feature`,
    ])
    .map((path) => ({ route: `GET ${path}`, allow: OWNER_AND_CURATORS, prepare: promoted })),
];
