import { ANYONE, type Route } from './route-table.js';

/** They refuse with HTTP 200, so what they leave out is tested in genenetwork-read.spec.ts. */
export const routes: Route[] = [
  '',
  '/species',
  '/species/:species',
  '/groups',
  '/groups/:species',
  '/group/:group',
  '/group/:species/:group',
  '/datasets/:group',
  '/datasets/:species/:group',
  '/dataset/:dataset',
  '/dataset/:group/:trait',
  '/traits/:dataset',
  '/trait/:dataset/:trait',
  '/trait_info/:dataset/:trait',
  '/sample_data/:dataset',
  '/sample_data/:dataset/:trait',
  '/genotypes/view/:group',
  '/genotypes/:group',
  '/genotypes/:format/:group',
  '/genotypes/rqtl2/:group/:dataset',
  '/*rest',
].map((path) => ({ route: `GET /api/v_pre1${path}`, allow: ANYONE }));
