import { afterAll, beforeAll } from '@jest/globals';
import { describeOnEachBackend } from '../support/greenroom.js';
import { crashes } from './crashes.js';
import { machines } from './machines.js';
import { races } from './races.js';
import { type Site, startSite } from './site.js';

describeOnEachBackend('Faults', (backend) => {
  let site: Site;
  beforeAll(async () => {
    site = await startSite(backend);
  });
  afterAll(() => site.stop());

  crashes(() => site);
  races(() => site);
  if (backend === 'mariadb') machines(() => site);
});
