import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { Open } from 'unzipper';
import { checkReplies } from './support/described-replies.js';
import { type Client, type Greenroom, startGreenroom } from './support/greenroom.js';
import { madeUpExpression, madeUpProbeSets } from './support/made-up.js';
import { act, type Files, promote, reportOf, upload } from './support/submissions.js';

const described = checkReplies();

const API = '/api/v_pre1';
/** More than a page of them. */
const SIZE = { probeSets: 520, samples: 2 };
const PROBE_SETS = [...madeUpProbeSets(SIZE)];
const EXPRESSION = {
  kind: 'expression',
  platform: 'Chip',
  tissue: 'liver',
  study: 'Diet',
  scale: 'log2',
  assembly: 'made1',
};

function cross(word: string, samples = ['S1', 'S2', 'S3']): Files {
  const table = (header: string, ...rows: string[]) =>
    [header, ...rows.map((row, at) => `${samples[at]},${row}`), ''].join('\n');
  const traits = `id,${word}weight,${word}length`;
  return {
    'control.yaml':
      'crosstype: riself\ngeno: geno.csv\ngmap: gmap.csv\npmap: pmap.csv\npheno: pheno.csv\nphenose: se.csv\nphenonum: n.csv\n' +
      'phenocovar: phenocovar.csv\ngenotypes: { B: 1, D: 2 }\n',
    'geno.csv': table(`id,${word}1,${word}2`, 'B,D', 'D,NA', 'B,B'),
    'gmap.csv': `marker,chr,pos\n${word}1,1,0\n${word}2,2,7.5\n`,
    'pmap.csv': `marker,chr,pos\n${word}1,1,3.25\n${word}2,2,15\n`,
    'pheno.csv': table(traits, '21.123456789012,0', 'NA,-2', '19,2'),
    'se.csv': table(traits, '0.5,NA', 'NA,NA', 'NA,NA'),
    'n.csv': table(traits, '4,NA', 'NA,NA', 'NA,NA'),
    'phenocovar.csv': `id,description,units,pubmedid\n${word}weight,"Morphology: Body weight, ${word} [g]",g,1234\n${word}length,=Tail change [cm],cm,\n`,
  };
}

describe('GeneNetwork’s read API', () => {
  let app: Greenroom;
  let curator: Client;
  const ids: Record<string, number> = {};
  const get = (path: string) => app.anonymous.get(`${API}/${path}`);
  const json = async (path: string) => (await get(path)).body;
  const text = async (path: string) => (await get(path)).text;
  async function unzipped(path: string) {
    const { files } = await Open.buffer(
      Buffer.from(await (await fetch(`${app.url}${API}/${path}`)).arrayBuffer()),
    );
    return Object.fromEntries(
      await Promise.all(files.map(async (file) => [file.path, String(await file.buffer())] as const)),
    );
  }

  beforeAll(async () => {
    app = await startGreenroom();
    const submitter = await app.as('submitter');
    curator = await app.as('curator');
    async function add(dataset: string, files: Files, fields: Record<string, string>) {
      const target = {
        species: 'mouse',
        population: 'AXB',
        kind: 'cross',
        assembly: 'made1',
        dataset,
        ...fields,
      };
      const submission = await upload(submitter, files, target);
      const { issues } = await reportOf(submitter, submission);
      const error = issues.find(({ severity }: any) => severity === 'error');
      if (error) throw new Error(`${dataset}: ${error.message}`);
      ids[dataset] = (await promote(submitter, curator, submission)).id;
    }
    const samples = ['S1', 'S2', 'S3', 'EX0001', 'EX0002', 'Hidden1'].map((name) => ({ name }));
    await curator.post('/api/v1/species/mouse/populations', { name: 'AXB', code: 'AX' });
    await curator.post('/api/v1/species/mouse/populations/AXB/samples', { samples });
    await curator.post('/api/v1/publications', {
      pubMedId: 1234,
      title: 'Made up',
      authors: 'A. Author',
      year: 2020,
    });
    const small = madeUpExpression({ probeSets: 2, samples: 2 });
    const confidential = 'true';
    // Traits 10001 and 10002 are public, the next two confidential, and the last two retracted.
    async function crosses() {
      await add('Open', cross('open'), {});
      await add('AXBGeno', cross('hidden', ['S1', 'S2', 'Hidden1']), { confidential });
      await add('HiddenGone', cross('hiddengone'), {});
      await act(curator, { id: ids.HiddenGone! }, 'retract', { reason: 'Wrong file' });
      await add('HiddenCross', cross('hidden'), {
        species: 'hidden vole',
        population: 'HiddenGroup',
        confidential,
      });
    }
    async function expression() {
      await add('Liver.RMA', madeUpExpression(SIZE), EXPRESSION);
      await add('HiddenLiver', small, { ...EXPRESSION, confidential });
      await add('HiddenGoneLiver', small, EXPRESSION);
      await act(curator, { id: ids.HiddenGoneLiver! }, 'retract', { reason: 'Wrong file' });
    }
    await Promise.all([crosses(), expression()]);
  }, 300_000);
  afterAll(() => app.stop());

  it('greets, and finds a species by either name', async () => {
    expect(await json('')).toEqual({ hello: 'world' });
    const mouse = { FullName: 'Mus musculus', Id: 1, Name: 'mouse', TaxonomyId: 10090 };
    expect((await json('species'))[0]).toEqual(mouse);
    expect([await json('species/Mouse'), await json('species/Mus musculus')]).toEqual([mouse, mouse]);
  });

  it('gives groups, whatever slashes a client doubles', async () => {
    const group = {
      DisplayName: 'AXB',
      FullName: 'AXB',
      GeneticType: 'None',
      Id: 1,
      MappingMethodId: 'None',
      Name: 'AXB',
      SpeciesId: 1,
      public: 2,
    };
    for (const path of ['groups', 'groups/mouse', '/groups/']) expect(await json(path)).toEqual([group]);
    for (const path of ['group/AXB', 'group/mouse/AXB', 'group//AXB'])
      expect(await text(path)).toBe(JSON.stringify(group));
  });

  it('describes expression datasets and phenotypes', async () => {
    const id = ids['Liver.RMA'];
    expect(await json('datasets/mouse/AXB')).toMatchObject([
      {
        Id: id,
        Short_Abbreviation: 'Liver.RMA',
        DataScale: 'log2',
        CreateTime: expect.stringMatching(/ GMT$/),
        confidentiality: 0,
      },
    ]);
    for (const path of ['dataset/Liver.RMA', `dataset//${id}`]) {
      expect(await json(path)).toMatchObject({
        dataset_type: 'mRNA expression',
        id,
        name: 'Liver.RMA',
        tissue: 'liver',
      });
    }
    expect(await json('dataset/AXB/10001')).toEqual({
      dataset_type: 'phenotype',
      id: 10001,
      name: 'openweight',
      description: 'Morphology: Body weight, open [g]',
      pubmed_id: 1234,
      title: 'Made up',
      year: '2020',
    });
    expect(await json('dataset/AXB/10002')).not.toHaveProperty('pubmed_id');
  });

  it('lists traits as JSON or CSV, keeping a mean of zero', async () => {
    expect(await json('traits/AXBPublish.json')).toEqual([
      {
        Id: 10001,
        Description: 'Morphology: Body weight, open [g]',
        Authors: 'A. Author',
        Year: '2020',
        PubMedID: 1234,
        Mean: expect.closeTo(20.0617, 3),
      },
      { Id: 10002, Description: '=Tail change [cm]', Mean: 0 },
    ]);
    expect((await text('traits/AXB.csv')).split('\n')[2]).toBe("10002,'=Tail change [cm],,,,0,,,,,");
    expect(await text('traits/Open.csv?limit_to=1')).toBe(
      'Id,Name,Marker_Name,Chr,Mb,Sequence,Source\n1,open1,open1,1,3.25,,\n',
    );
    expect(await json('traits/AXB?ids_only')).toEqual([10001, 10002]);
    expect(await json('traits/Liver.RMA?names_only')).toEqual(PROBE_SETS.map(({ name }) => name));
    expect(await json('traits/Liver.RMA?limit_to=501')).toHaveLength(501);
  });

  it('gives one trait, and its values exactly', async () => {
    expect(await json('trait/AXB/10002')).toEqual({ id: 2, locus: null, lrs: null, additive: null });
    expect(await json('trait_info/Liver.RMA/1400001_at')).toMatchObject({
      symbol: 'Gm1',
      chr: '2',
      mb: Number(PROBE_SETS[0]!.annotation[2]),
      lrs: null,
    });
    expect(await json('sample_data/AXBPublish/AX_10001')).toEqual([
      {
        sample_name: 'S1',
        sample_name_2: 'S1',
        value: 21.123456789012,
        se: 0.5,
        n_cases: '4',
        data_id: 10001,
      },
      { sample_name: 'S3', sample_name_2: 'S3', value: 19, data_id: 10001 },
    ]);
  });

  it('gives a whole dataset with a row for each sample', async () => {
    expect(await text('sample_data/AXBPublish')).toBe(
      'id,AX_10001,AX_10002\nS1,21.123456789012,0\nS2,x,-2\nS3,19,2\n',
    );
    expect(await text('sample_data/Open.csv')).toBe('id,open1,open2\nS1,-1,1\nS2,1,x\nS3,-1,-1\n');
    const row = (at: number) =>
      PROBE_SETS.map(({ values }) => (values[at] === 'NA' ? 'x' : Number(values[at]))).join();
    expect(await text('sample_data/Liver.RMA')).toBe(
      `id,${PROBE_SETS.map(({ name }) => name).join()}\nEX0001,${row(0)}\nEX0002,${row(1)}\n`,
    );
  });

  it('gives genotypes at the addresses that each client uses', async () => {
    const { genofile } = await json('genotypes/view/AXB');
    expect(genofile).toEqual([{ location: 'AXB.geno', title: 'A made-up study' }]);
    for (const path of ['AXB', genofile[0].location, 'AXB.csv', 'geno/AXB', 'Open.geno']) {
      expect(await text(`genotypes/${path}`)).toMatch(
        /^([#@].*\n)+Chr\tLocus\tcM\tMb\tS1\tS2\tS3\n1\topen1\t0\t3.25\tB\tD\tB\n2\topen2\t7.5\t15\tD\tU\tB\n$/,
      );
    }
    expect(await text('genotypes/AXB.geno?limit_to=1')).not.toContain('open2');
    expect(await text('genotypes/bimbam/AXB?limit_to=1')).toBe('open1, B, D, 1, 0, 1\n');
    expect((await unzipped('genotypes/rqtl2/AXB/AXBPublish.zip'))['pheno.csv']).toContain(
      'S1,21.123456789012,0',
    );
  });

  it('refuses with HTTP 200, and the keys in the order that the R client needs', async () => {
    const { status, text: reply } = await get('group/Nothing');
    const error = {
      detail: 'The public data has no group “Nothing”.',
      source: { pointer: `${API}/group/Nothing` },
      status: 204,
      title: 'No Results',
    };
    expect([status, reply]).toEqual([200, JSON.stringify({ errors: [error] })]);
    for (const path of [
      'mapping?db=AXBPublish',
      'traits/AXB?limit_to=ten',
      'genotypes/plink/AXB',
      'sample_data/Open/open1',
    ]) {
      expect((await json(path)).errors[0].status).toBe(400);
    }
  });

  describe('data that is confidential or retracted', () => {
    const each = (names: string[], ...paths: string[]) =>
      names.flatMap((name) => paths.map((path) => [path, name] as const));

    it.each([
      ...each(['hidden vole'], 'species/*', 'groups/*', 'group/*/HiddenGroup'),
      ...each(
        ['HiddenGroup'],
        'group/*',
        'datasets/*',
        'traits/*',
        'sample_data/*Publish',
        'genotypes/*',
        'genotypes/view/*',
      ),
      ...each(['10003', '10005'], 'dataset/AXB/*', 'trait/AXB/*', 'trait_info/AXB/*', 'sample_data/AXB/*'),
      ...each(
        ['HiddenLiver', 'HiddenGoneLiver'],
        'dataset/*',
        'traits/*',
        'trait/*/1400001_at',
        'sample_data/*',
        'sample_data/*/1400001_at',
        'genotypes/rqtl2/AXB/*',
      ),
      ...each(
        ['AXBGeno', 'HiddenGone'],
        'traits/*',
        'sample_data/*',
        'genotypes/*.geno',
        'genotypes/bimbam/*',
        'genotypes/rqtl2/*',
      ),
    ])('answers %s for %s as for a name that nothing has, even to a curator', async (path, name) => {
      const unknown = await json(path.replace('*', 'Nothing'));
      expect(unknown.errors[0].status).toBe(204);
      for (const client of [app.anonymous, curator]) {
        const { body } = await client.get(`${API}/${path.replace('*', name)}`);
        expect(body.errors).toMatchObject([
          { status: 204, detail: unknown.errors[0].detail.replace('Nothing', name) },
        ]);
      }
    });

    it('is not found by its id', async () => {
      for (const name of ['HiddenLiver', 'HiddenGoneLiver', 'AXBGeno', 'HiddenGone']) {
        for (const route of ['dataset', 'traits', 'sample_data', 'genotypes']) {
          expect((await json(`${route}/${ids[name]}`)).errors[0].status).toBe(204);
        }
      }
    });

    it('is in no list and no file', async () => {
      const own = await curator.get('/api/v1/species/mouse/populations/AXB/phenotypes/export?format=tidy');
      expect(own.text).toMatch(/hiddenweight.*10003/);
      const paths = [
        'species',
        'groups',
        'datasets/AXB',
        'traits/AXB',
        'traits/AXB.csv',
        'sample_data/AXB',
        'genotypes/AXB',
        'genotypes/view/AXB',
        'genotypes/bimbam/AXB',
      ];
      const replies = await Promise.all(
        paths.map(async (path) => (await curator.get(`${API}/${path}`)).text),
      );
      const files = Object.values(await unzipped('genotypes/rqtl2/AXB/AXB'));
      for (const reply of [...replies, ...files])
        expect(reply).not.toMatch(/hidden|AXBGeno|1000[3-6]|"errors"/i);
    });
  });

  it('asks which is meant where two species have a group of one name', async () => {
    await curator.post('/api/v1/species/mouse/populations', { name: 'Twin' });
    await curator.post('/api/v1/species/rat/populations', { name: 'Twin' });
    expect((await json('group/Twin')).errors).toMatchObject([
      { status: 409, detail: expect.stringContaining('mouse/Twin and rat/Twin') },
    ]);
    expect(await json('group/Twin?species=rat')).toMatchObject({ SpeciesId: 2 });
  });
});

it('has held a reply of every shape of the read API against its schema', async () => {
  expect((await described()).untried().filter((route) => route.includes(API))).toEqual([]);
});
