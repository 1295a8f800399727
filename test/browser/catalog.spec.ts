import { afterAll, beforeAll, expect, it } from '@jest/globals';
import type { Browser, Page } from 'playwright-core';
import { describeInBrowser, expectAccessible, launchBrowser, signIn } from '../support/browser.js';
import { type Client, type Greenroom, startGreenroom } from '../support/greenroom.js';
import { type NcbiStandIn, startNcbi } from '../support/ncbi.js';

describeInBrowser('a curator keeping the catalog', () => {
  let ncbi: NcbiStandIn;
  let app: Greenroom;
  let browser: Browser;
  let curator: Client;
  let page: Page;

  beforeAll(async () => {
    ncbi = await startNcbi();
    [app, browser] = await Promise.all([startGreenroom({ env: ncbi.env }), launchBrowser()]);
    curator = await app.as('curator');
    page = await signIn(browser, app, curator);
  });
  afterAll(() => Promise.all([browser.close(), app.stop(), ncbi.stop()]));

  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const follow = (name: string) => page.getByRole('link', { name, exact: true }).click();
  const see = (text: string) => page.getByText(text).first().waitFor();
  const rowNames = () => page.locator('tbody th').allTextContents();

  it('adds a species with a look-up, keeps the form after an error, and finds its relatives', async () => {
    await follow('Catalog');
    await follow('Add a species');
    await page.getByLabel('Common name').fill('Mouse');
    await page.getByLabel('Scientific name').fill('Pisum sativum');
    await page.getByLabel('Kingdom').fill('Plantae');
    await press('Look up');
    await see('Kingdom is left as typed; NCBI has “Viridiplantae”');
    await press('Save');
    await see('There is already the species “mouse”');
    expect(await page.getByLabel('NCBI taxonomy id').inputValue()).toBe('3888');
    await expectAccessible(page);
    await page.getByLabel('Common name').fill('pea');
    await press('Save');
    await see('The species “pea” is saved');
    await expectAccessible(page);
    await follow('Fabaceae');
    await see('2 species');
    expect(await rowNames()).toEqual(['soybean', 'pea']);
    await expectAccessible(page);
  });

  it('asks about a near-duplicate, and does not undo an edit made while the form stood open', async () => {
    await page.goto('/catalog/species/mouse');
    await follow('New tissue');
    await page.getByLabel('Name (required)').fill('hipocampus');
    await press('Save');
    await see('may be the same tissue as “hippocampus”');
    await page.getByLabel('This is not a duplicate').check();
    await press('Save');
    await follow('Edit');
    await page.getByLabel('Name (required)').fill('<b>CA1</b>');
    await curator.patch('/api/v1/species/mouse/tissues/hipocampus', { shortName: 'Meanwhile' });
    await press('Save');
    await page.getByRole('heading', { name: '<b>CA1</b>' }).waitFor();
    expect(await page.locator('dd').allTextContents()).toEqual(['Meanwhile']);
  });

  it('offers a prefix for sample names that another population has, and edits a sample', async () => {
    for (const name of ['F2-iron', 'F2/salt'])
      await curator.post('/api/v1/species/rat/populations', { name });
    await curator.post('/api/v1/species/rat/populations/F2-iron/samples', { samples: [{ name: '1' }] });
    await page.goto('/catalog/species/rat');
    await follow('F2/salt');
    await follow('Add samples');
    await page.getByLabel('Samples', { exact: true }).fill('2\tS2\ttwo, II\n1\n');
    await press('Add the samples');
    await see('already has “1” (in F2-iron)');
    await expectAccessible(page);
    await page.getByLabel('Different individuals').check();
    await press('Add the samples');
    await follow('Edit F2/salt_1');
    await page.getByLabel('Aliases').fill('one');
    await press('Save');
    await see('is saved');
    expect(await rowNames()).toEqual(['F2/salt_2', 'F2/salt_1']);
    expect(await page.locator('tbody td:nth-child(3)').allTextContents()).toEqual(['two, II', 'one']);
    await expectAccessible(page);
  });

  it('loads chromosomes from a file, once its faulty line is mended', async () => {
    await curator.post('/api/v1/species/rat/assemblies', { name: 'rn0' });
    await page.goto('/catalog/species/rat/assemblies/rn0');
    const buffer = Buffer.from('chr2\t1200\nchr1\tlong\n');
    await page
      .getByLabel('A chrom.sizes file')
      .setInputFiles({ name: 'rn0.chrom.sizes', mimeType: 'text/plain', buffer });
    await page.locator('#sizes:valid').waitFor();
    await press('Load');
    await see('Line 2: “long” is not a length');
    const box = page.getByLabel('Names and lengths');
    await box.fill((await box.inputValue()).replace('long', '3400'));
    await press('Load');
    await see('Added 2 chromosomes');
    expect(await page.locator('tbody td').allTextContents()).toEqual(['3,400', '1,200']);
    await expectAccessible(page);
  });

  it('says when NCBI is down, and never mixes two publications in the form', async () => {
    await page.goto('/catalog/publications');
    await follow('Add a publication');
    ncbi.mishaps.push((response) => response.destroy());
    for (const [id, outcome] of [
      ['31', 'NCBI cannot be reached'],
      ['31', 'Filled in'],
      ['32', 'Filled in'],
    ] as const) {
      await page.getByLabel('PubMed id').fill(id);
      await press('Look up');
      await see(outcome);
    }
    await press('Save');
    await follow('Publications');
    await see('1 publication');
    expect(await page.locator('tbody a').allTextContents()).toEqual([
      'PubMed 32',
      'Tails & ears in study 32.',
    ]);
    await expectAccessible(page);
  });
});
