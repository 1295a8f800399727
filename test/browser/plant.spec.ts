import { afterAll, beforeAll, expect, it } from '@jest/globals';
import type { Browser, Page } from 'playwright-core';
import { describeInBrowser, expectAccessible, launchBrowser, signIn } from '../support/browser.js';
import { type Greenroom, startGreenroom } from '../support/greenroom.js';
import { tidyRows } from '../support/submissions.js';

const FILES = {
  'averages.csv': 'id,PL1,PL2,PL3\nps_1,8.125,8.375,0\nps_2,10.625,NA,10.875\n',
  'annotation.csv':
    'id,symbol,chr,mb,description,geneid,strand_gene,strand_probe\nps_1,LegA,1,12.5,Legumin,101,+,+\nps_2,Sbe1,3,40.25,Starch branching enzyme,102,-,-\n',
};

const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();

describeInBrowser('a plant study that is new to the catalog', () => {
  let app: Greenroom;
  let browser: Browser;
  beforeAll(async () => {
    [app, browser] = await Promise.all([startGreenroom(), launchBrowser()]);
  });
  afterAll(() => Promise.all([browser.close(), app.stop()]));

  it('brings its species, population, platform and tissue with it, once it is approved', async () => {
    const [submitter, curator] = [await app.as('submitter'), await app.as('curator')];
    const page = await signIn(browser, app, submitter);
    const box = (label: string) => page.getByLabel(label, { exact: true });
    const tissuesOffered = () => page.locator('#tissue-names option').allTextContents();
    await page.goto('/submissions/new');
    expect(await box('Tissue').isVisible()).toBe(false);
    await page.getByRole('radio', { name: 'Expression' }).check();
    await box('Species').fill('mouse');
    expect(await tissuesOffered()).toContain('hippocampus');
    expect(await box('Scientific name').isVisible()).toBe(false);
    await box('Species').fill('soybean');
    expect(await tissuesOffered()).toContain('leaf');
    expect(await tissuesOffered()).not.toContain('hippocampus');

    await box('Files').setInputFiles(
      Object.entries(FILES).map(([name, text]) => ({
        name,
        mimeType: 'text/csv',
        buffer: Buffer.from(text),
      })),
    );
    for (const [label, text] of Object.entries({
      Title: 'Wild soy pods',
      Species: 'soy bean',
      'Scientific name': 'Glycine soja',
      Family: 'Plants',
      Population: 'PodLines',
      'Genetic type': 'riset',
      Platform: 'Pod chip',
      'GEO accession': 'GPL77',
      Tissue: 'pod wall',
      Study: 'Pod ripening',
      Normalisation: 'RMA',
      Dataset: 'Pod_RMA',
      Assembly: 'v1',
    }))
      await box(label).fill(text);
    await box('Scale').selectOption('log2');
    expect(await page.locator('.hint.proposal').count()).toBe(5);
    await expectAccessible(page);
    await press(page, 'Upload and check');
    await press(page, 'Submit for review');
    await page.getByRole('button', { name: 'Withdraw' }).waitFor();
    const species = '/api/v1/species/soy bean';
    expect((await curator.get(species)).status).toBe(404);

    const review = await signIn(browser, app, curator);
    await review.goto('/review');
    await review.getByRole('link', { name: 'Wild soy pods' }).click();
    await review.locator('#catalog').getByText('soybean').waitFor();
    await review.getByLabel('I confirm these additions').check();
    await review.getByLabel('This data is to be public').check();
    await press(review, 'Approve');
    await review.waitForURL(/\/promoted$/);

    const get = async (path: string) => (await submitter.get(species + path)).body;
    expect(await get('')).toMatchObject({ scientificName: 'Glycine soja', family: 'Plants' });
    expect(await get('/populations')).toMatchObject({
      populations: [{ name: 'PodLines', geneticType: 'riset' }],
    });
    expect(await get('/platforms')).toMatchObject({
      platforms: [{ name: 'Pod chip', geoPlatform: 'GPL77' }],
    });
    expect(await get('/tissues')).toMatchObject({ tissues: [{ name: 'pod wall' }] });
    const { text } = await submitter.get(
      `${species}/populations/PodLines/expression/Pod_RMA/export?format=tidy`,
    );
    expect(tidyRows(text).map(({ trait, sample, value }) => `${trait} ${sample} ${value}`)).toEqual([
      'ps_1 PL1 8.125',
      'ps_1 PL2 8.375',
      'ps_1 PL3 0',
      'ps_2 PL1 10.625',
      'ps_2 PL3 10.875',
    ]);
  });
});
