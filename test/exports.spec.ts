import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import Database from 'better-sqlite3';
import { dataOf, unzipped } from './exports/exported.js';
import { type Client, type Greenroom, startGreenroom } from './support/greenroom.js';
import { bundleOf, stage } from './support/staged.js';
import { promote, upload } from './support/submissions.js';

const PLACE = { species: 'made-up vole', population: 'Meadow' };
const POPULATION = '/api/v1/species/made-up%20vole/populations/Meadow';
const CROSS = bundleOf(
  {
    pheno: 'id,weight,=change\nS1,21.5,-1e-300\nS2,0,NA\n',
    phenose: 'id,weight\nS1,0.25\n',
    phenocovar:
      'id,description,units\nweight,Morphology: Weight [g],g\n=change,Morphology: Weight change [g],g\n',
    geno: 'id,m1,m2\nS1,A,H\nS2,B,NA\n',
    founder_geno: 'id,m1,m2\nF1,A,B\nF2,B,A\n',
    gmap: 'id,chr,pos\nm1,1,0\nm2,1,2.5\n',
    covar: 'id,sex\nS1,female\nS2,male\n',
  },
  { crosstype: 'do', authors: ['Vole Lab'] },
);
const SECRET = bundleOf({
  pheno: 'id,weight\nS1,987654\n',
  phenocovar: 'id,description,units\nweight,Morphology: Secret weight [g],g\n',
  covar: 'id,secret diet\nS1,cake\n',
});

describe('exports', () => {
  let app: Greenroom;
  let submitter: Client;
  let analyst: Client;
  let cross: { id: number };
  let secret: { id: number };

  beforeAll(async () => {
    app = await startGreenroom();
    [submitter, analyst] = [await app.as('submitter'), await app.as('analyst')];
    const curator = await app.as('curator');
    cross = await upload(submitter, CROSS, { ...PLACE, kind: 'cross', dataset: 'Calls', assembly: 'vole1' });
    await promote(submitter, curator, cross);
    secret = await upload(submitter, SECRET, { ...PLACE, confidential: 'true' });
    await promote(submitter, curator, secret);
  });
  afterAll(() => app.stop());

  async function download({ token }: Client, path: string) {
    const response = await fetch(app.url + path, { headers: { Authorization: `Bearer ${token}` } });
    expect([path, response.status]).toEqual([path, 200]);
    return Buffer.from(await response.arrayBuffer());
  }

  it('gives a bundle of the promoted traits and genotypes that is the data as it was submitted', async () => {
    const bytes = await download(analyst, `${POPULATION}/phenotypes/export?format=rqtl2&genotypes=Calls`);
    const target = { kind: 'cross' } as const;
    expect(dataOf(await stage({ 'export.zip': bytes }, { target }))).toEqual(
      dataOf(await stage(CROSS, { target })),
    );
  });

  it.each([
    ...['tidy', 'csv', 'rqtl2', 'bimbam', 'sqlite'].map((format) => `phenotypes/export?format=${format}`),
    'genotypes/Calls/export?format=rqtl2',
    'attributes/export',
  ])('has confidential data in %s for its owner alone', async (path) => {
    const showsSecret = async (client: Client) => {
      const bytes = await download(client, `${POPULATION}/${path}`);
      const text = /rqtl2|bimbam/.test(path) ? JSON.stringify(await unzipped(bytes)) : bytes.toString();
      return /987654|secret|cake/i.test(text);
    };
    expect([await showsSecret(submitter), await showsSecret(analyst)]).toEqual([true, false]);
  });

  it('tells promoted namesakes apart by their trait numbers', async () => {
    expect((await submitter.get(`${POPULATION}/phenotypes/export?format=csv`)).text).toContain(
      "id,weight_10001,'=change,weight_10003\r\n",
    );
    const database = new Database(await download(submitter, `${POPULATION}/phenotypes/export?format=sqlite`));
    expect(
      database
        .prepare('SELECT id, value FROM trait_values JOIN traits USING (trait_key) WHERE value > 100')
        .all(),
    ).toEqual([{ id: 'made-up vole/Meadow/MeadowPublish/10003', value: 987654 }]);
  });

  it('writes the same calls from the staged and the promoted data, and names what it left out', async () => {
    const paths = [`/api/v1/submissions/${cross.id}`, `${POPULATION}/genotypes/Calls`];
    for (const path of paths) {
      const { text, headers } = await submitter.get(`${path}/export?format=geno`);
      expect(text).toMatch(/@name:Meadow\n.*\n1\tm1\t0\tNA\tA\tB\n1\tm2\t2.5\tNA\tH\tU\n$/s);
      expect(JSON.parse(headers.get('Greenroom-Export-Notes')!)).toContainEqual(
        expect.stringContaining('founder genotypes'),
      );
    }
  });

  it('names the authors, except through a preview link', async () => {
    const api = `/api/v1/submissions/${cross.id}`;
    const link = new URL((await submitter.post(`${api}/preview-links`, {})).body.url).pathname;
    const authorsAt = async (path: string) =>
      JSON.parse((await unzipped(await download(submitter, `${path}/export?format=rqtl2`)))['control.json']!)
        .authors;
    expect([await authorsAt(api), await authorsAt(link)]).toEqual([['Vole Lab'], undefined]);
  });

  it('refuses a format that cannot hold the data, to a script and to a browser', async () => {
    const path = `/api/v1/submissions/${secret.id}/export?format=geno`;
    expect(await submitter.get(path)).toMatchObject({
      status: 409,
      body: { detail: expect.stringContaining('this data has none') },
    });
    expect(await submitter.request('GET', path, undefined, { Accept: 'text/html,*/*;q=0.8' })).toMatchObject({
      status: 409,
      text: expect.stringMatching(/<html.*this data has none/s),
    });
  });

  it('has a menu of formats on the files, population, dataset and attribute pages', async () => {
    const data = '/data/made-up%20vole/Meadow';
    for (const page of [
      `/submissions/${cross.id}/files`,
      data,
      `${data}/genotypes/Calls`,
      `${data}/attributes`,
    ]) {
      const menu = /class="export-menu".*?<\/details>/s.exec((await submitter.get(page)).text)![0];
      const links = Array.from(menu.matchAll(/href="(.*?)"/g), ([, link]) => link!.replaceAll('&amp;', '&'));
      expect(links.length).toBeGreaterThan(2);
      // This data has no counts.
      for (const link of links)
        expect([link, (await submitter.get(link)).status]).toEqual([
          link,
          link.endsWith('layer=n') ? 409 : 200,
        ]);
    }
  });
});
