import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import type { Browser } from 'playwright-core';
import { MainDatabase } from './promotion/main-database.js';
import { describeInBrowser, expectAccessible, launchBrowser, signIn } from './support/browser.js';
import { type Client, type Greenroom, startGreenroom } from './support/greenroom.js';

const MOUSE = '/api/v1/species/mouse/populations';
const MARKUP = '<img src=x onerror=alert(1)>';

let app: Greenroom;
let curator: Client;

beforeAll(async () => {
  app = await startGreenroom();
  curator = await app.as('curator');
  const owner = await app.as('submitter');
  const main = new MainDatabase();
  await main.open({ env: app.env });
  const samples = ['AXB1', 'AXB2', 'AXB3'];
  const traits = Array.from({ length: 60 }, (_, at) => ({ name: `trait_${at}`, value: [at, at + 0.25] }));
  const first = {
    name: MARKUP,
    value: [0, 0.1 + 0.2, -4],
    se: [0.5],
    n: [null, 6],
    fields: { pubmedid: '123', lab: MARKUP },
  };
  await main.submission({ population: 'AXB/BXA' }, { samples, traits: [first, ...traits] }).promote();
  const secret = { samples, traits: [{ name: 'secret', value: [7] }] };
  await main.submission({ population: 'AXB/BXA', confidential: true }, secret, owner.id).promote();
  await main.close();
});
afterAll(() => app.stop());

describe('the catalog API', () => {
  const addSamples = (population: string, ...samples: unknown[]) =>
    curator.post(`${MOUSE}/${population}/samples`, { samples });
  const members = async (population: string) =>
    (await curator.get(`${MOUSE}/${population}/samples`)).body.samples.map(({ name }: any) => name);

  it('knows the common species', async () => {
    expect((await curator.get('/api/v1/species')).body.species).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ name: 'mouse', scientificName: 'Mus musculus', taxonomyId: 10090 }),
        expect.objectContaining({ name: 'arabidopsis', family: 'Plants', taxonomyId: 3702 }),
      ]),
    );
  });

  it('adds a population once, whatever the case of its name', async () => {
    expect(await curator.post(MOUSE, { name: ' CXB ' })).toMatchObject({
      status: 201,
      body: { name: 'CXB' },
    });
    expect((await curator.post(MOUSE, { name: 'cxb' })).status).toBe(409);
    expect((await curator.post('/api/v1/species/dodo/populations', { name: 'CXB' })).status).toBe(404);
    expect((await curator.get(MOUSE)).body.populations).toContainEqual(
      expect.objectContaining({ name: 'CXB' }),
    );
  });

  it('keeps samples in the order given, and lets a member be repeated', async () => {
    await curator.post(MOUSE, { name: 'LXS' });
    await addSamples('LXS', { name: 'LXS9' }, { name: 'LXS1', aliases: null });
    const again = await addSamples('lxs', { name: 'lxs1' }, { name: 'LXS5' }, { name: 'LXS5' });
    expect(again.body).toEqual({ created: 1, joined: 0, alreadyMembers: 1 });
    expect(await members('LXS')).toEqual(['LXS9', 'LXS1', 'LXS5']);
  });

  it("adds nothing when a name is another population's, until it is said to be the same individual", async () => {
    await curator.post(MOUSE, { name: 'Panel' });
    expect(await addSamples('Panel', { name: 'P1' }, { name: 'axb1' })).toMatchObject({
      status: 409,
      body: { samples: [{ name: 'AXB1', populations: ['AXB/BXA'] }] },
    });
    expect(await members('Panel')).toEqual([]);
    await addSamples('Panel', { name: 'axb1', sameIndividual: true }, { name: 'P1' });
    expect(await members('Panel')).toEqual(['AXB1', 'P1']);
  });

  it.each([
    [{ name: ' ' }],
    [{ name: 1 }],
    [{ name: 'a\tb' }],
    [{ name: 'x'.repeat(101) }],
    [{ name: 'a', sameIndividual: 'no' }],
    ['a'],
    [[]],
    [null],
  ])('refuses the sample %j', async (sample) => {
    const { status, body } = await addSamples('AXB%2FBXA', { name: 'fine' }, sample);
    expect([status, body.detail]).toEqual([400, expect.stringContaining('samples')]);
  });

  it('exports exact values with full identifiers, and confidential ones only to their owner', async () => {
    const path = `${MOUSE}/AXB%2FBXA/phenotypes/export?format=tidy`;
    const { text } = await (await app.as('analyst')).get(path);
    const id = 'mouse/AXB%2FBXA/AXB%2FBXAPublish/10001';
    expect(text.split('\n').slice(0, 3)).toEqual([
      'trait\tsample\tvalue\tse\tn\tid',
      `${MARKUP}\tAXB1\t0\t0.5\t\t${id}`,
      `${MARKUP}\tAXB2\t0.30000000000000004\t\t6\t${id}`,
    ]);
    expect(text).not.toContain('secret');
    expect((await (await app.as('submitter')).get(path)).text).toContain('secret\tAXB1\t7');
  });

  it('exports just the header of an empty population, and refuses an unknown population or format', async () => {
    await curator.post(MOUSE, { name: 'Empty' });
    expect((await curator.get(`${MOUSE}/Empty/phenotypes/export?format=tidy`)).text).toBe(
      'trait\tsample\tvalue\tse\tn\tid\n',
    );
    expect((await curator.get(`${MOUSE}/Absent/phenotypes/export?format=tidy`)).status).toBe(404);
    expect((await curator.get(`${MOUSE}/Empty/phenotypes/export?format=pdf`)).status).toBe(400);
  });
});

describeInBrowser('the pages of promoted data', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  it("lead from the species to a trait's values, through paging and search", async () => {
    const page = await signIn(browser, app, await app.as('analyst'));
    await page.getByRole('link', { name: 'Data', exact: true }).click();
    await page.getByText('61 phenotypes · 3 samples').waitFor();
    await expectAccessible(page);

    await page.getByRole('link', { name: 'AXB/BXA' }).click();
    await page.getByRole('link', { name: 'Next' }).click();
    await page.getByRole('link', { name: 'Previous' }).waitFor();
    expect(await page.locator('tbody tr').count()).toBe(11);
    await expectAccessible(page);

    await page.getByRole('searchbox').fill('ONERROR');
    await page.getByRole('button', { name: 'Search' }).click();
    await page.getByRole('link', { name: /Publish\/10001$/ }).click();
    await page.getByRole('heading', { name: MARKUP }).waitFor();
    const values = page.getByRole('region', { name: 'Values', exact: true });
    expect(await values.locator('tbody td.numeric').allTextContents()).toEqual([
      '0',
      '0.5',
      '–',
      '0.30000000000000004',
      '–',
      '6',
      '-4',
      '–',
      '–',
    ]);
    await expectAccessible(page);
  });
});
