import { afterAll, beforeAll, expect, it } from '@jest/globals';
import type { Browser } from 'playwright-core';
import { describeInBrowser, expectAccessible, launchBrowser, signIn } from '../support/browser.js';
import { checkReplies } from '../support/described-replies.js';
import { type Client, type Greenroom, startGreenroom } from '../support/greenroom.js';
import { act, promote, reportOf, settled, tidyRows, upload } from '../support/submissions.js';

checkReplies();

const place = (population: string) => ({ species: 'mouse', population });
const apiOf = (population: string) => `/api/v1/species/mouse/populations/${population}`;

function phenotypes(name: string, prefix: string, units = 'g') {
  return {
    'control.yaml': 'pheno: pheno.csv\nphenocovar: phenocovar.csv\n',
    'pheno.csv': `id,${name}\n${[21.5, 0, 19, 7, 30, 12].map((value, at) => `${prefix}${at + 1},${value}\n`).join('')}`,
    'phenocovar.csv': `id,description,units\n${name},Morphology: The ${name},${units}\n`,
  };
}

describeInBrowser('promoted data', () => {
  let app: Greenroom;
  let browser: Browser;
  let owner: Client;
  let stranger: Client;
  let analyst: Client;
  let curator: Client;

  beforeAll(async () => {
    [app, browser] = await Promise.all([startGreenroom(), launchBrowser()]);
    [owner, curator, analyst] = [await app.as('submitter'), await app.as('curator'), await app.as('analyst')];
    stranger = await app.as('other@example.org');
  });
  afterAll(() => Promise.all([browser.close(), app.stop()]));

  it('is searched, traced to its file, retracted and started again', async () => {
    const files = phenotypes('<b>weight</b>', 'A');
    files['pheno.csv'] = files['pheno.csv'].replace('19', '<i>n.d.</i>');
    const draft = await upload(owner, files, place('Traced'));
    await act(owner, draft, 'fixes', {
      fixes: [{ type: 'set-value', trait: '<b>weight</b>', sample: 'A3', value: 19.25 }],
    });
    const { id } = await promote(owner, curator, draft);

    const provenance = `${apiOf('Traced')}/phenotypes/10001/provenance`;
    const traceFor = async (client: Client) => (await client.get(`${provenance}?sample=a3`)).body;
    const traced = await traceFor(owner);
    const origins = [{ read: '<i>n.d.</i>', places: [{ file: 'pheno.csv', line: 4, column: 2 }] }];
    expect(traced).toMatchObject({
      submission: { id },
      approver: expect.any(String),
      cells: [{ value: 19.25, status: 'changed', origins, fixes: [{ author: traced.submitter }] }],
    });
    expect((await owner.get(traced.files.find(({ name }: any) => name === 'pheno.csv').path)).text).toBe(
      files['pheno.csv'],
    );
    expect(await traceFor(stranger)).toEqual({
      feature: traced.feature,
      promotedAt: traced.promotedAt,
      total: 1,
      cells: [{ sample: 'A3', founder: false, layer: 'value', value: 19.25 }],
    });
    await owner.patch(`/api/v1/submissions/${id}/sharing`, { openToAnalysts: true });
    const shared = await traceFor(analyst);
    expect(shared.cells).toMatchObject([{ origins }]);
    for (const name of [traced.submitter, traced.approver])
      expect(JSON.stringify(shared)).not.toContain(name);

    const page = await signIn(browser, app, curator);
    await page.goto('/data');
    await page.getByLabel('Search all promoted data').fill('WEIGHT');
    await page.getByRole('button', { name: 'Search' }).click();
    await page.getByText('The <b>weight</b>').waitFor();
    await expectAccessible(page);
    await page.getByRole('link', { name: 'mouse/Traced/TracedPublish/10001' }).click();
    await page.getByRole('link', { name: 'See where each value came from' }).click();
    await page.getByText('pheno.csv, line 4, column 2, read as <i>n.d.</i>').waitFor();
    await expectAccessible(page);

    await page.goto(`/submissions/${id}/retract`);
    await page.getByLabel('Reason').fill(' ');
    await page.getByRole('button', { name: 'Retract' }).click();
    await page.getByText('Give a reason').waitFor();
    await expectAccessible(page);
    await page.getByLabel('Reason').fill('The <b>scale</b> was off');
    await page.getByRole('button', { name: 'Retract' }).click();
    await page.getByText('A curator took its data out').waitFor();
    expect((await page.goto('/data/mouse/Traced/phenotypes/10001'))?.status()).toBe(410);
    await page.getByText('The <b>scale</b> was off').waitFor();
    expect(await stranger.get(provenance)).toMatchObject({
      status: 410,
      body: { reason: 'The <b>scale</b> was off' },
    });

    expect((await owner.get(`/submissions/${id}`)).text).toContain(`/submissions/${id}/start-again`);
    const again = await settled(owner, await owner.post(`/api/v1/submissions/${id}/start-again`));
    expect(again).toMatchObject({ state: 'draft', errors: 0, title: draft.title, ...place('Traced') });
    expect(again.id).not.toBe(id);
    const { text } = await owner.get(`/api/v1/submissions/${again.id}/export?format=tidy`);
    expect(tidyRows(text)[2]).toMatchObject({ sample: 'A3', value: '19.25' });
  });

  it('is reused by a second submission in review if identical, and otherwise sends that back', async () => {
    const inReview = async (units: string) =>
      act(owner, await upload(owner, phenotypes('length', 'B', units), place('Twice')), 'submit');
    const [first, same, other] = [await inReview('cm'), await inReview('cm'), await inReview('mm')];
    const approve = (submission: { id: number }) => act(curator, submission, 'approve', { confirmNew: true });
    const exported = async () =>
      tidyRows((await owner.get(`${apiOf('Twice')}/phenotypes/export?format=tidy`)).text);
    await approve(first);
    const rows = await exported();
    expect(await approve(same)).toMatchObject({ state: 'promoted' });
    await expect(approve(other)).rejects.toThrow('The job failed');
    expect((await owner.get(`/api/v1/submissions/${other.id}`)).body).toMatchObject({
      state: 'in-review',
      reason: expect.stringContaining('as trait 10001, with the same description and values but other units'),
    });
    expect(rows).toHaveLength(6);
    expect(await exported()).toEqual(rows);

    const retract = ({ id, revision }: any) =>
      curator.post(`/api/v1/submissions/${id}/retract`, { revision, reason: 'Twice' });
    expect((await retract(other)).status).toBe(409);
    const reply = await retract(first);
    expect(reply.status).toBe(reply.body.job ? 202 : 200);
    expect(await settled(curator, reply)).toMatchObject({ state: 'retracted', reason: 'Twice' });
    expect(await exported()).toEqual(rows);
    expect((await retract(first)).status).toBe(409);
  });

  it('shows only to its owner and curators when it is confidential', async () => {
    const target = { ...place('Closed'), confidential: 'true', title: 'Secret study', assembly: 'v1' };
    const cross = {
      ...phenotypes('secretmass', 'C'),
      'control.yaml':
        'pheno: pheno.csv\nphenocovar: phenocovar.csv\ngeno: geno.csv\ngmap: gmap.csv\ncovar: covar.csv\ncrosstype: f2\n',
      'geno.csv': 'id,secretmarker\nC1,A\nC2,B\n',
      'gmap.csv': 'marker,chr,pos\nsecretmarker,1,0\n',
      'covar.csv': 'id,secretdiet\nC1,secretchow\n',
    };
    const probeSets = {
      'averages.csv': 'id,C1,C2\nsecretprobe,8.5,9\n',
      'annotation.csv':
        'id,symbol,chr,mb,description,geneid,strand_gene,strand_probe\nsecretprobe,Secret1,1,3.5,A kinase,11,+,-\n',
    };
    const expression = {
      kind: 'expression',
      platform: 'Chip',
      tissue: 'Liver',
      study: 'SecretStudy',
      dataset: 'SecretRna',
    };
    await promote(
      owner,
      curator,
      await upload(owner, cross, { ...target, kind: 'cross', dataset: 'SecretGeno' }),
    );
    await promote(owner, curator, await upload(owner, probeSets, { ...target, ...expression }));

    const [api, data] = [apiOf('Closed'), '/data/mouse/Closed'];
    const queries = ['mass', 'marker', 'probe', 'kinase', 'ret1'].map((word) => `search?q=${word}`);
    const lists = [
      ...queries.flatMap((query) => [`/${query}`, `/api/v1/${query}`]),
      ...[data, `${data}?q=mass`, `${data}/attributes`, '/catalog/species/mouse/populations/Closed'],
      ...['attributes', 'attributes/export', 'genotypes', 'expression'].map((list) => `${api}/${list}`),
      ...['tidy', 'csv'].map((format) => `${api}/phenotypes/export?format=${format}`),
      ...['/catalog/publications', '/api/v1/publications'],
    ];
    const features = [
      'phenotypes/10001',
      'genotypes/SecretGeno/secretmarker',
      'expression/SecretRna/secretprobe',
    ];
    const records = [
      ...features.flatMap((path) => [
        `${data}/${path}`,
        `${data}/${path}/provenance`,
        `${api}/${path}/provenance`,
      ]),
      ...['genotypes/SecretGeno', 'expression/SecretRna'].flatMap((path) => [
        `${data}/${path}`,
        `${api}/${path}/export`,
      ]),
    ];
    const catalog = [
      '/catalog/species/mouse',
      '/catalog/species/mouse/platforms/Chip',
      '/catalog/species/mouse/tissues/Liver',
      '/catalog/species/mouse/assemblies/v1',
      '/submissions',
    ];
    const seenBy = async (client: Client, paths: string[]) => {
      const seen = [];
      for (const path of paths) {
        const { status, text } = await client.get(path);
        if (status === 200 && /secret/i.test(text)) seen.push(path);
      }
      return seen;
    };
    const counted = async (client: Client) =>
      /Closed<\/a>\s*<span class="muted">(\d+) phenotype/.exec((await client.get('/data')).text)?.[1];
    for (const client of [owner, curator]) {
      expect(await seenBy(client, [...lists, ...records])).toEqual([...lists, ...records]);
      expect(await counted(client)).toBe('1');
    }
    for (const client of [stranger, analyst]) {
      expect(await seenBy(client, [...lists, ...catalog])).toEqual([]);
      for (const path of records) expect([path, (await client.get(path)).status]).toEqual([path, 404]);
      expect(await counted(client)).toBe('0');
    }

    const calls = await owner.get(`${api}/genotypes/SecretGeno/secretmarker/provenance?sample=C2`);
    const origins = [{ read: 'B', places: [{ file: 'geno.csv', line: 3, column: 2 }] }];
    expect(calls.body.cells).toMatchObject([{ value: 1, code: 'B', status: 'as-uploaded', origins }]);
    const levels = await owner.get(`${api}/expression/SecretRna/secretprobe/provenance?sample=C2`);
    expect(levels.body.cells[0].origins).toMatchObject([{ read: 9, places: [{ line: 2, column: 3 }] }]);

    // The same trait in a draft of one's own is a way to ask whether the population has it.
    for (const [client, isTold] of [
      [owner, true],
      [stranger, false],
    ] as const) {
      const draft = await upload(client, phenotypes('secretmass', 'C'), place('Closed'));
      const rules = (await reportOf(client, draft)).issues.map(({ rule }: any) => rule);
      expect(rules.includes('trait.already-promoted')).toBe(isTold);
      for (const path of ['overlap', 'correlations?trait=secretmass&against=phenotypes&minN=3']) {
        const { status, text } = await client.get(`/api/v1/submissions/${draft.id}/${path}`);
        expect([path, status, text.includes('10001')]).toEqual([path, 200, isTold]);
      }
    }
  });
});
