import { join } from 'node:path';
import { afterAll, beforeAll } from '@jest/globals';
import { useProgramWith } from '../support/extended-program.js';
import { describeOnEachBackend } from '../support/greenroom.js';
import { crashes } from './crashes.js';
import { machines } from './machines.js';
import { races } from './races.js';
import { type Site, startSite } from './site.js';

const tripwire = useProgramWith(join(import.meta.dirname, 'tripwire.ts'));

describeOnEachBackend('Faults', (backend) => {
  let site: Site;
  beforeAll(async () => {
    site = await startSite(backend, tripwire);
  });
  afterAll(() => site.stop());

  crashes(() => site, backend);
  races(() => site);
  if (backend === 'mariadb') machines(() => site);
});
