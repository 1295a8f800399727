import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { MainDatabase } from './promotion/main-database.js';
import { checkReplies } from './support/described-replies.js';
import { type Client, describeOnEachBackend, type Greenroom, startGreenroom } from './support/greenroom.js';
import { CLEAN_FILES, formOf, promote, settled, upload } from './support/submissions.js';

checkReplies();

const SPECIES = '/api/v1/species';
const RAT = `${SPECIES}/rat`;
const names = (records: { name: string }[]) => records.map(({ name }) => name);

describeOnEachBackend('the catalog’s records', (backend) => {
  let app: Greenroom;
  let curator: Client;
  beforeAll(async () => {
    app = await startGreenroom({ backend });
    curator = await app.as('curator');
    const main = new MainDatabase();
    await main.open({ env: app.env });
    const staged = { samples: ['HXB1'], traits: [{ name: 'weight', value: [1] }] };
    await main
      .submission({ species: 'rat', population: 'HXB', confidential: true }, staged, 999)
      .promote({ title: 'Secret work' });
    await main.close();
  });
  afterAll(() => app.stop());

  it('finds species by a taxon, at one rank or any', async () => {
    await curator.post(SPECIES, {
      name: 'vole',
      class: 'Mammalia',
      taxonomicFamily: 'Cricetidae',
      family: 'Vertebrates',
    });
    const search = async (query: string) => names((await curator.get(`${SPECIES}?${query}`)).body.species);
    expect(await search('rank=class&q=mammalia')).toEqual(['mouse', 'rat', 'human', 'macaque', 'vole']);
    expect(await search('rank=order&q=Mammalia')).toEqual([]);
    expect(await search('q=Poaceae')).toEqual(['barley', 'maize', 'rice']);
    expect(await search('rank=family&q=Cricetidae')).toEqual(['vole']);
  });

  it('keeps tissues to their species, and adds to those that it was seeded with', async () => {
    expect((await curator.post(`${SPECIES}/arabidopsis/tissues`, { name: 'silique' })).status).toBe(201);
    const tissues = names((await curator.get(`${SPECIES}/arabidopsis/tissues`)).body.tissues);
    expect(tissues).toEqual(['flower', 'leaf', 'root', 'seed', 'seedling', 'silique', 'stem']);
  });

  it('points out near-duplicates and departures from the naming advice, and refuses neither', async () => {
    expect((await curator.post(SPECIES, { name: 'Mus musculus' })).body.nearDuplicates).toEqual(['mouse']);
    const first = { name: 'Affy_RG_230', title: 'Rat genome array', geoPlatform: 'GPL5' };
    expect((await curator.post(`${RAT}/platforms`, first)).body).toMatchObject({
      warnings: [],
      nearDuplicates: [],
    });
    expect(await curator.post(`${RAT}/platforms`, { name: 'my chip', geoPlatform: 'gpl5' })).toMatchObject({
      status: 201,
      body: {
        nearDuplicates: ['Affy_RG_230'],
        warnings: [expect.stringContaining('vendor'), expect.stringContaining('no title')],
      },
    });
  });

  it('edits only the fields that are sent, and renames until promoted data goes by the name', async () => {
    await curator.post(`${RAT}/populations`, { name: 'HSNHI', code: 'HSN', family: 'Outbred' });
    await curator.patch(`${RAT}/populations/hsnhi`, { name: 'HSNIH', family: null, mappingMethod: 'GEMMA' });
    expect((await curator.get(`${RAT}/populations/HSNIH`)).body).toMatchObject({
      code: 'HSN',
      family: null,
      mappingMethod: 'GEMMA',
    });
    expect((await curator.patch(`${RAT}/populations/HSNIH`, { name: 'hxb' })).status).toBe(409);
    for (const path of ['', '/populations/HXB', '/populations/HXB/samples/HXB1'])
      expect((await curator.patch(RAT + path, { name: 'Other' })).body.detail).toContain(
        'Promoted data goes by',
      );
    expect(
      (await curator.patch(`${RAT}/populations/HXB/samples/hxb1`, { aliases: ['H1'] })).body,
    ).toMatchObject({ name: 'HXB1', aliases: ['H1'] });
  });

  it.each([
    [{}, 'name'],
    [{ name: '..' }, 'name'],
    [{ name: ['a'] }, 'name'],
    [{ name: 'a\nb' }, 'name'],
    [{ name: 'x'.repeat(101) }, 'name'],
    [{ name: 'a', taxonomyId: 1.5 }, 'taxonomyId'],
    [{ name: 'a', taxonomyId: 2 ** 31 }, 'taxonomyId'],
  ])('refuses the species %j', async (body, field) => {
    expect(await curator.post(SPECIES, body)).toMatchObject({ status: 400, body: { field } });
  });

  it('pages and searches samples in their order, and sets a clashing name apart with a prefix', async () => {
    const samples = `${RAT}/populations/Large/samples`;
    await curator.post(`${RAT}/populations`, { name: 'Large' });
    await curator.post(samples, {
      samples: Array.from({ length: 1001 }, (_, at) => ({ name: `L${1001 - at}` })),
    });
    const added = await curator.post(samples, {
      samples: [{ name: 'HXB1', aliases: ['Odd one'] }, { name: 'L5' }],
      prefix: 'L_',
    });
    expect(added.body).toEqual({ created: 1, joined: 0, alreadyMembers: 1 });
    expect((await curator.post(samples, { samples: [{ name: 'L007' }] })).body.nearDuplicates).toEqual([
      { name: 'L007', member: 'L7' },
    ]);
    const { total, samples: second } = (await curator.get(`${samples}?page=2`)).body;
    expect([total, names(second)]).toEqual([1003, ['L1', 'L_HXB1', 'L007']]);
    expect(names((await curator.get(`${samples}?q=odd`)).body.samples)).toEqual(['L_HXB1']);
  });

  it('loads a chrom.sizes file whole or not at all, and changes a length only when told to', async () => {
    const path = `${RAT}/assemblies/rn0/chromosomes`;
    await curator.post(`${RAT}/assemblies`, { name: 'rn0' });
    const faulty = await curator.post(path, { sizes: '# sizes\nchr1\t100\nchr2\t1.5\n\n1 100\nchr3' });
    expect([faulty.status, faulty.body.errors.map(({ line }: any) => line)]).toEqual([400, [3, 5, 6]]);
    const sizes = '\uFEFFchrX\t90\r\nchr10\t5000000000\r\nchrUn_1\t7\r\nchr2\t80\r\n';
    expect((await curator.post(path, { sizes })).body).toEqual({ added: 4, updated: 0 });
    expect((await curator.post(path, { sizes: 'Y 5\n2 81' })).body.detail).toContain(
      'Line 2: “2” has 81 base pairs, but 80',
    );
    await curator.post(path, { sizes: '2 81', replaceLengths: true });
    expect((await curator.get(path)).body.chromosomes).toEqual([
      { name: '2', length: 81 },
      { name: '10', length: 5e9 },
      { name: 'X', length: 90 },
      { name: 'Un_1', length: 7 },
    ]);
  });

  it('has one publication for a PubMed id, and hides a confidential submission’s unpublished one', async () => {
    const add = async (body: object) => (await curator.post('/api/v1/publications', body)).status;
    expect([await add({ pubMedId: 7 }), await add({ pubMedId: '7' }), await add({ authors: 'A' })]).toEqual([
      201, 409, 400,
    ]);
    const [secret] = (await curator.get('/api/v1/publications?q=SECRET')).body.publications;
    const analyst = await app.as('analyst');
    expect((await analyst.get('/api/v1/publications')).body).toMatchObject({
      total: 1,
      publications: [{ pubMedId: 7 }],
    });
    expect((await analyst.get(`/api/v1/publications/${secret.id}`)).status).toBe(404);
  });

  it('keeps a consortium’s list of authors with a submission', async () => {
    const authors = 'Ångström A, '.repeat(6000).trim();
    const { proposals } = await upload(curator, CLEAN_FILES, { publicationAuthors: authors });
    expect(proposals).toEqual({ publication: { authors } });
  });

  it('says that look-ups are off without an e-mail address', async () => {
    const { status, body } = await curator.post('/api/v1/ncbi/look-ups', { source: 'pubmed', term: '7' });
    expect([status, body.detail]).toEqual([409, expect.stringContaining('GREENROOM_NCBI_EMAIL')]);
  });
});

describe('a submission’s target', () => {
  let app: Greenroom;
  let submitter: Client;
  beforeAll(async () => {
    app = await startGreenroom();
    submitter = await app.as('submitter');
  });
  afterAll(() => app.stop());

  const change = ({ id, revision }: any, body: object) =>
    submitter.patch(`/api/v1/submissions/${id}`, { revision, ...body });

  it('keeps what is not sent, and drops what was said of a record that another has replaced', async () => {
    const fields = {
      kind: 'expression',
      platform: 'Chip',
      platformTitle: 'A chip',
      tissue: 'pod',
      scale: '',
      speciesTaxonomyId: '3888',
    };
    const first = await upload(submitter, { 'averages.csv': 'id,S1\np1,1\n' }, fields);
    expect(first.proposals).toEqual({ species: { taxonomyId: 3888 }, platform: { title: 'A chip' } });
    const second = await settled(
      submitter,
      await change(first, { platform: 'Other', tissue: null, scale: 'log2' }),
    );
    expect([second.platform, second.tissue, second.scale, second.proposals]).toEqual([
      'Other',
      undefined,
      'log2',
      { species: { taxonomyId: 3888 } },
    ]);
    expect((await submitter.get(`${SPECIES}/${first.species}`)).status).toBe(404);
  });

  it('refuses a malformed detail by name', async () => {
    const fields = {
      title: 'T',
      species: 'pea',
      population: 'P',
      kind: 'expression',
      platformGeoPlatform: 'GSE1',
    };
    expect(await submitter.post('/api/v1/submissions', formOf(fields, CLEAN_FILES))).toMatchObject({
      status: 400,
      body: { field: 'platformGeoPlatform' },
    });
  });

  it('refuses a stale change of the title, and still promotes after a change', async () => {
    const draft = await upload(submitter);
    expect(await change(draft, { title: 'From one tab' })).toMatchObject({
      status: 200,
      body: { revision: draft.revision + 1 },
    });
    expect((await change(draft, { title: 'From another' })).status).toBe(409);
    expect(await promote(submitter, await app.as('curator'), draft)).toMatchObject({
      state: 'promoted',
      title: 'From one tab',
    });
  });
});
