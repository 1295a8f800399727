import { afterAll, beforeAll, expect, it } from '@jest/globals';
import type { Browser, Page } from 'playwright-core';
import { describeInBrowser, expectAccessible, launchBrowser, signIn } from '../support/browser.js';
import { type Client, type Greenroom, startGreenroom } from '../support/greenroom.js';
import { promote, upload } from '../support/submissions.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const NUMBERS = Array.from({ length: 12 }, (_, at) => at + 1);
const PLACE = { species: 'quail', population: 'Aviary' };

function table(header: string, row: (number: number) => unknown[], numbers = NUMBERS) {
  return `${header}\n${numbers.map((number) => `${row(number).join()}\n`).join('')}`;
}

/** The samples are in the opposite order to those of the draft. */
const SECRET = {
  'control.yaml': 'pheno: pheno.csv\nphenocovar: covar.csv\n',
  'pheno.csv': table('id,mass', (at) => [`S${at}`, at * at], NUMBERS.toReversed()),
  'covar.csv': 'id,description,units\nmass,Morphology: Body mass [g],g\n',
};
const DRAFT = {
  'control.yaml': 'pheno: pheno.csv\ngeno: geno.csv\ngenotypes: {B: 1, H: 2, D: 3}\n',
  'pheno.csv': `${table(`id,weight,${MARKUP}`, (at) => [`S${at}`, at * at, at === 3 ? '<b>n/a</b>' : -at])}<i>S13</i>,200,NA\n`,
  'geno.csv': table('id,m1,m2', (at) => [`S${at}`, 'B', at % 2 ? 'D' : 'H']),
};

describeInBrowser('Exploring staged data', () => {
  let app: Greenroom;
  let browser: Browser;
  let submitter: Client;
  let curator: Client;
  let page: Page;
  let base: string;

  const picture = (name: string | RegExp) => page.getByRole('img', { name });

  async function pointAtLastDot(name: string | RegExp) {
    await picture(name).locator('circle').last().hover();
    await picture(name).locator('[aria-label=tip] text').waitFor();
  }

  beforeAll(async () => {
    [app, browser] = await Promise.all([startGreenroom(), launchBrowser()]);
    [submitter, curator] = [await app.as('submitter'), await app.as('curator')];
    const other = await app.as('other@example.org');
    await promote(other, curator, await upload(other, SECRET, { ...PLACE, confidential: 'true' }));
    base = `/submissions/${(await upload(submitter, DRAFT, PLACE)).id}`;
    page = await signIn(browser, app, submitter);
  });

  afterAll(() => Promise.all([browser.close(), app.stop()]));

  it('finds a trait, draws it with its markup as text, and leads from a point to its cell', async () => {
    await page.goto(`${base}/explore`);
    expect(await page.locator('.banner.warning').innerText()).toMatch(
      /Not curated.*1 value could not be read/,
    );
    expect(await page.locator('script[src*=plots]').count()).toBe(0);
    await page.getByRole('searchbox').fill('ONERROR');
    await page.getByRole('button', { name: 'Search' }).click();
    await page.getByText('1 trait', { exact: true }).waitFor();
    await expectAccessible(page);

    await page.getByRole('link', { name: MARKUP }).click();
    await picture('By sample').locator('rect').first().waitFor();
    expect(await picture('By sample').locator('rect').count()).toBe(11);
    expect(await page.locator('#sample-2').innerText()).toContain('<b>n/a</b>');
    expect(await page.locator('main :is(img, b, i)').count()).toBe(0);
    await expectAccessible(page);

    await pointAtLastDot('Normal quantile plot');
    await page.mouse.down();
    await page.mouse.up();
    await page.waitForURL(/\/data\?/);
    await page.getByRole('region', { name: 'About this cell' }).getByText(/S1\b/).first().waitFor();
  });

  it('plots a chosen pair', async () => {
    await page.goto(`${base}/correlate?name=weight`);
    await page.getByRole('link', { name: /^Plot/ }).click();
    await pointAtLastDot(/against/);
    expect(await page.locator('figcaption').innerText()).toContain('ρ is -1.000, over 11 shared samples');
    expect(
      await picture(/against/)
        .locator('[aria-label=y-axis\\ label]')
        .textContent(),
    ).toBe(MARKUP);
    expect(await page.locator('main img').count()).toBe(0);
    await expectAccessible(page);
  });

  it('maps missing data and calls, in the dark too', async () => {
    await page.emulateMedia({ colorScheme: 'dark' });
    await page.goto(`${base}/explore?view=genome`);
    await picture('Calls along the genome').locator('.tone-heterozygous').waitFor();
    await page.getByRole('link', { name: 'Missing data' }).click();
    await picture('Missing values').getByText('<i>S13</i>').waitFor();
    await page.getByText('As a table').first().click();
    await expectAccessible(page);
    await picture('Missing values').locator('.tone-unread').click();
    await page.getByRole('region', { name: 'About this cell' }).getByText('<b>n/a</b>').first().waitFor();
  });

  it('shows a confidential trait only in the correlations and overlap of those who may see it', async () => {
    const correlations = `/api/v1${base}/correlations?trait=weight&against=phenotypes`;
    expect((await curator.get(`${correlations}&with=10001`)).body).toMatchObject({
      correlations: [{ trait: { name: 'mass', key: '10001' }, pearson: 1, spearman: 1, n: 12 }],
      unmatchedSamples: ['<i>S13</i>'],
      pair: { points: NUMBERS.map((at) => ({ sample: `S${at}`, x: at * at, y: at * at })) },
    });
    expect((await curator.get(`/api/v1${base}/overlap`)).body).toMatchObject({
      matches: [{ trait: 'weight', promoted: { id: 'quail/Aviary/AviaryPublish/10001' }, identical: true }],
    });

    expect((await submitter.get(correlations)).body).toMatchObject({
      correlations: [],
      compared: 0,
      skipped: 0,
    });
    expect((await submitter.get(`${correlations}&with=10001`)).status).toBe(404);
    expect((await submitter.get(`/api/v1${base}/overlap`)).body).toEqual({ matches: [], cutShort: false });
  });

  it('refuses a question that it cannot answer, and says why', async () => {
    const ask = async (query: string) => (await submitter.get(`/api/v1${base}/correlations?${query}`)).body;
    expect(await ask('')).toMatchObject({ status: 400, detail: expect.stringContaining('which trait') });
    expect(await ask('trait=height')).toMatchObject({ status: 404 });
    expect(await ask('trait=weight&minN=2')).toMatchObject({
      status: 400,
      detail: expect.stringContaining('minN'),
    });
  });

  it('draws a promoted trait the same way, with points that lead to its table', async () => {
    page = await signIn(browser, app, curator);
    await page.goto('/data/quail/Aviary/phenotypes/10001');
    await pointAtLastDot('Normal quantile plot');
    await page.mouse.down();
    await page.mouse.up();
    expect(await page.locator('tr:target').innerText()).toMatch(/S12\s+144/);
    await expectAccessible(page);
  });
});
