import 'reflect-metadata';
import { mkdtempSync, rmSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from '@jest/globals';
import { openSources, WorkflowStore } from '../modules/database/index.js';
import { EUtilities } from '../modules/ncbi/e-utilities.js';
import { ncbiFeature, NcbiService, type SourceName } from '../modules/ncbi/index.js';
import { Settings } from '../modules/settings/index.js';
import { checkReplies } from './support/described-replies.js';
import { type Client, describeOnEachBackend, type Greenroom, startGreenroom } from './support/greenroom.js';
import { type NcbiStandIn, startNcbi, UNKNOWN_PUBMED_ID } from './support/ncbi.js';
import { workflowSql } from './support/sql.js';
import { CLEAN_FILES, formOf, promote, upload } from './support/submissions.js';
import { until } from './support/until.js';

checkReplies();

let ncbi: NcbiStandIn;
beforeAll(async () => {
  ncbi = await startNcbi();
});
beforeEach(() => ncbi.reset());
afterAll(() => ncbi.stop());

const reply =
  (status: number, body = '', headers = {}) =>
  (response: ServerResponse) =>
    response.writeHead(status, headers).end(body);
const gaps = () => ncbi.arrivals.slice(1).map((at, before) => at - ncbi.arrivals[before]!);

describe('asking NCBI', () => {
  const folder = mkdtempSync(join(tmpdir(), 'greenroom-ncbi-'));
  const stores: WorkflowStore[] = [];
  afterAll(async () => {
    for (const store of stores) await store.onApplicationShutdown();
    rmSync(folder, { recursive: true });
  });

  /** Each has connections of its own, and shares with the others only the database, as a job's process does. */
  async function client({ key = 'made-up-key', timeoutMs = 60_000 } = {}) {
    const settings = new Settings({ GREENROOM_DATA_DIR: folder, ...ncbi.env, GREENROOM_NCBI_API_KEY: key });
    const store = new WorkflowStore(await openSources(settings, 'workflow', ncbiFeature.workflowEntities!));
    stores.push(store);
    const utilities = new EUtilities(settings, store);
    Object.assign(utilities.timing, { firstBackOffMs: 10, timeoutMs });
    const service = new NcbiService(settings, store, utilities);
    return async (source: SourceName, ...terms: string[]) => {
      const all = {};
      for await (const answers of service.lookUp(source, terms))
        Object.assign(all, Object.fromEntries(answers));
      return all;
    };
  }

  it('reads an article, says who is asking, and asks once for a known or an unknown id', async () => {
    const lookUp = await client();
    const expected = {
      11: {
        title: 'Tails & ears in study 11.',
        authors: 'Author A, Example Consortium',
        journal: 'Journal of Examples',
        volume: '7',
        pages: '1-9',
        year: 1998,
        abstract: 'AIM: Ca2+ in β cells.\n\nNo more.',
      },
      [UNKNOWN_PUBMED_ID]: null,
    };
    expect(await lookUp('pubmed', ...Object.keys(expected))).toEqual(expected);
    expect(await lookUp('pubmed', ...Object.keys(expected))).toEqual(expected);
    expect(ncbi.asked).toEqual([
      expect.objectContaining({ tool: 'greenroom', email: 'operator@example.org', api_key: 'made-up-key' }),
    ]);
  });

  it('reads platforms and lineages, and takes no loose match for a name', async () => {
    const lookUp = await client();
    expect(await lookUp('geo', 'GPL77', 'GPL78')).toEqual({
      GPL77: { title: 'Example pea array', organism: 'Pisum sativum' },
      GPL78: null,
    });
    expect(await lookUp('taxonomy', 'pisum sativum', 'pisum', 'nemo')).toEqual({
      'pisum sativum': {
        scientificName: 'Pisum sativum',
        taxonomyId: 3888,
        lineage: { domain: 'Eukaryota', kingdom: 'Viridiplantae', family: 'Fabaceae', genus: 'Pisum' },
      },
      pisum: null,
      nemo: null,
    });
  });

  it('asks for many ids in batches', async () => {
    const ids = Array.from({ length: 230 }, (_, at) => String(1000 + at));
    expect(Object.keys(await (await client())('pubmed', ...ids))).toEqual(ids);
    expect(ncbi.asked.map(({ id }) => id!.split(',').length)).toEqual([100, 100, 30]);
  });

  it.each([
    [3, ''],
    [10, 'made-up-key'],
  ])('keeps all clients together to %d requests a second', async (perSecond, key) => {
    const clients = [await client({ key }), await client({ key })];
    await Promise.all([0, 1, 2, 3].map((at) => clients[at % 2]!('pubmed', String(perSecond * 10 + at))));
    expect(ncbi.asked).toHaveLength(4);
    expect(Math.min(...gaps())).toBeGreaterThanOrEqual(1000 / perSecond);
  });

  it('backs off for as long as a 429 asks, and after a rate error inside a 200', async () => {
    ncbi.mishaps.push(
      reply(429, '', { 'Retry-After': '1' }),
      reply(200, '{"error":"API rate limit exceeded"}'),
    );
    expect(await (await client())('pubmed', '12')).toMatchObject({ 12: { year: 1998 } });
    expect(gaps()[0]).toBeGreaterThanOrEqual(1000);
  });

  it.each([
    [
      'the error “Backend failed”',
      [reply(200, '<eFetchResult><ERROR>Backend failed</ERROR></eFetchResult>')],
    ],
    ['the error “Key … is invalid”', [reply(400, '{"error":"Key made-up-key is invalid"}')]],
    ['cannot be read', [reply(200, '<PubmedArticleSet><PubmedArticle>')]],
    ['cannot be read', [reply(200, '<html>Maintenance</html>')]],
    ['status 503', [reply(503), reply(503), reply(503)]],
    ['cannot be reached', [(response: ServerResponse) => response.destroy()]],
  ])('fails with "%s", and does not take the id for unknown', async (message, mishaps) => {
    ncbi.mishaps.push(...mishaps);
    await expect((await client())('pubmed', '13')).rejects.toThrow(message);
    expect(ncbi.asked).toHaveLength(mishaps.length);
  });

  it('gives up on a server that never answers', async () => {
    ncbi.mishaps.push(() => undefined);
    await expect((await client({ timeoutMs: 300 }))('pubmed', '14')).rejects.toThrow(
      'did not answer in time',
    );
  });
});

describeOnEachBackend('look-ups as jobs', (backend) => {
  let app: Greenroom;
  let curator: Client;
  beforeAll(async () => {
    app = await startGreenroom({ backend, env: { ...ncbi.env, GREENROOM_JOB_CONCURRENCY: '1' } });
    curator = await app.as('curator');
  });
  afterAll(() => app.stop());

  async function lastCompletion() {
    const [{ id }] = await workflowSql(
      app,
      "SELECT max(id) AS id FROM gr_job WHERE name = 'complete-catalog'",
    );
    return curator.waitForJob(id);
  }

  it('promotes while NCBI is down, and later fills in only what nobody typed', async () => {
    const submitter = await app.as('submitter');
    const traits =
      'id,description,units,pubmedid\nweight,Morphology: Seed weight [g],g,21\nlength,Morphology: Pod length [cm],cm,\n';
    const submission = await upload(
      submitter,
      { ...CLEAN_FILES, 'phenocovar.csv': traits },
      {
        species: 'pea',
        speciesScientificName: 'Pisum sativum',
        publicationTitle: 'Pods, in preparation',
        publicationAuthors: 'The pea group',
      },
    );
    ncbi.mishaps.push((response) => response.destroy());
    expect(await promote(submitter, curator, submission)).toMatchObject({ state: 'promoted' });
    expect(await lastCompletion()).toMatchObject({
      state: 'failed',
      error: expect.stringContaining('NCBI cannot be reached'),
    });

    const [{ id }] = (await curator.get('/api/v1/publications?q=21')).body.publications;
    await curator.patch(`/api/v1/publications/${id}`, { journal: 'As typed' });
    expect(await lastCompletion()).toMatchObject({ state: 'succeeded' });
    await curator.post('/api/v1/species/pea/platforms', { name: 'Pea array', geoPlatform: 'gpl77' });
    await lastCompletion();

    expect((await curator.get('/api/v1/publications')).body.publications).toEqual(
      expect.arrayContaining([
        expect.objectContaining({
          pubMedId: 21,
          title: 'Tails & ears in study 21.',
          journal: 'As typed',
          year: 1998,
        }),
        expect.objectContaining({ pubMedId: null, title: 'Pods, in preparation', authors: 'The pea group' }),
      ]),
    );
    expect((await curator.get('/api/v1/species/pea')).body).toMatchObject({
      taxonomyId: 3888,
      family: null,
      taxonomicFamily: 'Fabaceae',
    });
    expect((await curator.get('/api/v1/species/pea/platforms/Pea array')).body.title).toBe(
      'Example pea array',
    );
  });

  it('reads a submission while a look-up waits for NCBI, though there is only one place for jobs', async () => {
    let hanging: ServerResponse | undefined;
    ncbi.mishaps.push((response) => (hanging = response));
    const { job } = (await curator.post('/api/v1/ncbi/look-ups', { source: 'pubmed', term: '23' })).body;
    await until(() => hanging);
    const { body } = await curator.post(
      '/api/v1/submissions',
      formOf({ title: 'Meanwhile', species: 'mouse', population: 'BXD' }, CLEAN_FILES),
    );
    await until(async () => (await curator.get(`/api/v1/jobs/${body.job.id}`)).body.state !== 'queued');
    expect((await curator.get(`/api/v1/jobs/${job.id}`)).body.state).toBe('running');
    hanging!.writeHead(400).end();
    expect((await curator.waitForJob(job.id)).state).toBe('failed');
  });

  it('answers a look-up with a job, and then from the cache', async () => {
    const ask = (term: string) => curator.post('/api/v1/ncbi/look-ups', { source: 'pubmed', term });
    const { status, body } = await ask('PMID: 22');
    expect(status).toBe(202);
    await curator.waitForJob(body.job.id);
    expect(await ask('22')).toMatchObject({ status: 200, body: { record: { year: 1998 } } });
    expect(await ask('doi:10')).toMatchObject({
      status: 400,
      body: { detail: expect.stringContaining('not a PubMed id') },
    });
    expect(ncbi.asked).toHaveLength(1);
  });
});
