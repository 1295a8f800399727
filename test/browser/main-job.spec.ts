import { afterAll, beforeAll, expect, it } from '@jest/globals';
import type { Browser, Page } from 'playwright-core';
import { zipOf } from '../support/archives.js';
import { describeInBrowser, expectAccessible, launchBrowser, signIn } from '../support/browser.js';
import { withUploads } from '../support/bundles.js';
import { type Client, type Greenroom, startGreenroom } from '../support/greenroom.js';
import { act, CLEAN_FILES, tidyRows, upload } from '../support/submissions.js';

const TITLE = 'Tails <i>and</i> weights';
const TAIL = '<i>tail</i>';

const FAULTY = {
  'control.yaml': 'pheno: pheno.csv\nphenose: se.csv\nphenocovar: traits.csv\n',
  'pheno.csv': `id,weight,${TAIL},ear,ear\nGR1,21.456789,n/a,1,4\nGR02,24 g,9.25,2,5\n<i>GR9</i>,0,n/a,3,6\n`,
  'se.csv': 'id,weight\nGR1,-0.5\n',
  'traits.csv': `id,description,units\nweight,Morphology: Body weight [g],g\n${TAIL},,\near,Morphology: Ear length,\n`,
};

const press = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true }).click();
const follow = (page: Page, name: string | RegExp) => page.getByRole('link', { name, exact: true }).click();
const textOf = (page: Page, selector = 'main') => page.locator(selector).innerText();

/** Types into one of the small forms among the issues, and waits for the page that answers. */
async function correct(page: Page, label: string, text: string) {
  const input = page.getByLabel(label, { exact: true });
  await input.fill(text);
  await Promise.all([page.waitForEvent('load'), input.press('Enter')]);
}

/** No page has an <i> of its own, so one could only have come from a name. */
async function expectSound(page: Page) {
  await page.waitForLoadState();
  expect(await page.locator('i').count()).toBe(0);
  await expectAccessible(page);
}

describeInBrowser('the main job, in a browser', () => {
  let app: Greenroom;
  let browser: Browser;
  let submitter: Client;
  let page: Page;
  let scriptless: Page;

  beforeAll(async () => {
    [app, browser] = await Promise.all([startGreenroom(), launchBrowser()]);
    submitter = await app.as('submitter');
    page = await signIn(browser, app, submitter);
    const storageState = await page.context().storageState();
    const context = await browser.newContext({ baseURL: app.url, storageState, javaScriptEnabled: false });
    scriptless = await context.newPage();
  });
  afterAll(() => Promise.all([browser.close(), app.stop()]));

  async function exported(id: number) {
    const { text } = await submitter.get(`/api/v1/submissions/${id}/export?format=tidy`);
    return tidyRows(text).map(({ trait, sample, value }) => `${trait} ${sample} ${value}`);
  }

  it('takes a faulty bundle from upload to promoted data', async () => {
    const curator = await app.as('curator');
    const population = '/api/v1/species/mouse/populations/GR';
    await curator.post('/api/v1/species/mouse/populations', { name: 'GR' });
    await curator.post(`${population}/samples`, { samples: [{ name: 'GR1' }, { name: 'GR2' }] });

    await expectSound(page);
    await follow(page, 'New submission');
    await page.waitForLoadState();
    const file = { name: '<i>study.zip', mimeType: 'application/zip', buffer: await zipOf(FAULTY) };
    await page.getByLabel('Files', { exact: true }).setInputFiles(file);
    await page.getByLabel('Species').fill('mouse');
    await page.getByLabel('Population').fill('G');
    expect(await textOf(page, '#population-hint')).toContain('A new population');
    await page.getByLabel('Population').fill('GR');
    expect(await textOf(page, '#population-hint')).toBe('In the catalog.');
    await page.getByLabel('Title', { exact: true }).fill(' ');
    await press(page, 'Upload and check');
    await page.getByRole('alert').getByText('The title is required.').waitFor();
    await expectSound(page);
    await page.getByLabel('Title', { exact: true }).fill(TITLE);
    await press(page, 'Upload and check');

    await page.waitForURL(/\/submissions\/\d+$/);
    expect(await textOf(page, 'h1')).toBe(TITLE);
    expect(await textOf(page, '[id="value.not-numeric"]')).toContain('pheno.csv, line 3, column 2');
    expect(await page.getByRole('button', { name: 'Submit for review' }).count()).toBe(0);
    await expectSound(page);

    await page.goto(`${page.url()}/table`);
    expect(await page.getByTitle('21.456789').innerText()).toBe('21.46');
    expect(await page.getByRole('cell', { name: /Could not be read/ }).count()).toBe(3);
    expect(await page.getByRole('cell', { name: '0', exact: true }).count()).toBe(1);
    await expectSound(page);
    await follow(page, 'Files and details');
    await page.getByText('Change the details').click();
    expect(await page.getByRole('row', { name: /^se\.csv/ }).innerText()).toContain('Standard errors');
    await expectSound(page);

    await follow(page, /^Issues/);
    await press(page, 'Treat n/a as missing (2 cells)');
    await page.locator('#flash:focus + [id="value.not-numeric"]').waitFor();
    await press(page, 'Undo');
    await page.getByText('Undone: Treat “n/a” as missing.').waitFor();
    await press(page, 'Redo');
    await page.getByText('Done: Treat “n/a” as missing.', { exact: true }).waitFor();
    await correct(page, 'Value of weight for GR02', '24,5');
    expect(await textOf(page, '#form-error')).toContain('“24,5” is not a number');
    expect(await page.getByLabel('Value of weight for GR02').inputValue()).toBe('24,5');
    await expectSound(page);
    await correct(page, 'Value of weight for GR02', '24.5');
    await correct(page, 'Standard error of weight for GR1', '0.5');
    await correct(page, 'New name of trait ear', 'other ear');
    await correct(page, 'New name of sample GR02', 'GR2');
    await press(page, 'It is new');
    await correct(page, `description of ${TAIL}`, 'Morphology: <i>Tail</i> length');
    await correct(page, 'description of other ear', 'Morphology: Length of the other ear');
    await correct(page, 'Fill in the units of all traits that have none', 'cm');
    await press(page, 'Submit for review');
    await page.getByRole('button', { name: 'Withdraw' }).waitFor();

    const review = await signIn(browser, app, curator, { colorScheme: 'dark' });
    await expectSound(review);
    await follow(review, TITLE);
    await expectSound(review);
    await review.getByLabel('Reason').fill('Is <i>GR9</i> really new?');
    await press(review, 'Request changes');
    await review.waitForLoadState();
    await page.reload();
    expect(await textOf(page, '.submission-status')).toContain('Is <i>GR9</i> really new?');
    await press(page, 'Submit for review');
    await page.getByRole('button', { name: 'Withdraw' }).waitFor();

    await review.goto('/review');
    await follow(review, TITLE);
    await review.getByLabel('I confirm these additions to the catalog').check();
    await review.getByLabel('This data is to be public').check();
    await press(review, 'Approve');
    await review.waitForURL(/\/promoted$/);
    await expectSound(review);

    await page.goto('/submissions');
    await expectSound(page);
    await follow(page, TITLE);
    await follow(page, 'See the promoted data');
    expect(await textOf(page, '.tabs [aria-current]')).toBe('Promoted data');
    expect(await textOf(page)).toMatch(/10001[\s\S]*Morphology: <i>Tail<\/i> length/);
    const rows = tidyRows((await submitter.get(`${population}/phenotypes/export?format=tidy`)).text);
    expect(rows.map(({ trait, sample, value, se }) => [trait, sample, value, se].join('|')).sort()).toEqual([
      `${TAIL}|GR2|9.25|`,
      'ear|<i>GR9</i>|3|',
      'ear|GR1|1|',
      'ear|GR2|2|',
      'other ear|<i>GR9</i>|6|',
      'other ear|GR1|4|',
      'other ear|GR2|5|',
      'weight|<i>GR9</i>|0|',
      'weight|GR1|21.456789|0.5',
      'weight|GR2|24.5|',
    ]);
  }, 300_000);

  it('overwrites nothing from a page that is out of date', async () => {
    const draft = await upload(submitter, { ...CLEAN_FILES, 'pheno.csv': 'id,weight,length\nS1,heavy,1\n' });
    await page.goto(`/submissions/${draft.id}`);
    await act(submitter, draft, 'fixes', {
      fixes: [{ type: 'set-value', trait: 'weight', sample: 'S1', value: 30 }],
    });
    await correct(page, 'Value of weight for S1', '99');
    expect(await textOf(page, '#form-error:focus')).toMatch(
      /changed after you opened the page.*You had typed 99/,
    );
    expect(await textOf(page, '.submission-status')).toContain('ready for review');
    expect(await exported(draft.id)).toContain('weight S1 30');
  });

  it('withdraws a submission from review, and offers no fixes meanwhile', async () => {
    const files = {
      ...CLEAN_FILES,
      'phenocovar.csv': 'id,description,units\nweight,Weight,unknown\nlength,Length,cm\n',
    };
    const draft = await upload(submitter, files);
    await act(submitter, draft, 'submit');
    await page.goto(`/submissions/${draft.id}`);
    expect(await textOf(page)).toContain('Traits whose units are unknown');
    expect(await page.getByRole('textbox').count()).toBe(0);
    await press(page, 'Withdraw');
    expect(await page.getByLabel('units of weight').inputValue()).toBe('unknown');
  });

  it('pages through the examples of an issue, and through the table both ways', async () => {
    const traits = Array.from({ length: 60 }, (_, at) => `t${at + 1}`);
    const rows = Array.from({ length: 13 }, (_, row) => [
      `S${row + 1}`,
      ...traits.map((_name, at) => at * 100 + row),
    ]);
    const draft = await upload(submitter, { 'values.csv': [['id', ...traits], ...rows].join('\n') });
    await page.goto(`/submissions/${draft.id}`);
    await page.locator('[id="trait.units-missing"]').getByRole('link', { name: 'See all 60 traits' }).click();
    await follow(page, 'Next');
    await correct(page, 'units of t51', 'g');
    expect(await page.locator('.example').count()).toBe(9);
    expect(await textOf(page, '.example:first-child')).toContain('t52');
    await expectSound(page);

    await page.goto(`/submissions/${draft.id}/table`);
    await follow(page, 'Next traits');
    await follow(page, 'Next samples');
    await page.getByRole('columnheader', { name: 'S13' }).waitFor();
    expect(await textOf(page, 'tbody tr:first-child')).toMatch(/^t51\s+g\s+5,012$/);
  });

  it('offers a template that has no errors, and takes it without scripts', async () => {
    await scriptless.goto('/submissions/new');
    const buffer = await (await scriptless.request.get('/submissions/template.zip')).body();
    const check = await withUploads({ 'template.zip': buffer }, ([file]) =>
      app.cli(['check', file!.path, '--json']),
    );
    expect(JSON.parse(check.stdout)).toMatchObject({ counts: { values: 5 }, errors: 0, warnings: 0 });

    const template = { name: 'template.zip', mimeType: 'application/zip', buffer };
    const files = scriptless.getByLabel('Files', { exact: true });
    await files.setInputFiles([template, template]);
    await scriptless.getByLabel('Title', { exact: true }).fill('From the template');
    await scriptless.getByLabel('Species').fill('rat');
    await scriptless.getByLabel('Population').fill('Lines');
    await scriptless.getByLabel('Keep it confidential').check();
    await press(scriptless, 'Upload and check');
    expect(await textOf(scriptless, '#form-error')).toContain('Two files are named');
    await files.setInputFiles(template);
    await press(scriptless, 'Upload and check');
    await scriptless.waitForURL(/\/submissions\/\d+$/);
    expect(await textOf(scriptless, '.submission-header')).toMatch(
      /From the template[\s\S]*Lines \(rat\)\s+Confidential/,
    );
  });

  it('replaces and removes files, and changes the details', async () => {
    const { id } = await upload(
      submitter,
      { ...CLEAN_FILES, 'spare.csv': 'a,b\n1,2\n' },
      { confidential: 'true' },
    );
    async function change(action: () => Promise<void>) {
      await scriptless.goto(`/submissions/${id}/files`);
      await action();
      await scriptless.waitForURL(`/submissions/${id}`);
    }
    await change(async () => {
      const buffer = Buffer.from('id,weight,length\nS1,1,2\n');
      await scriptless
        .getByLabel('Files', { exact: true })
        .setInputFiles({ name: 'pheno.csv', mimeType: 'text/csv', buffer });
      await press(scriptless, 'Upload and check');
    });
    expect(await exported(id)).toEqual(['weight S1 1', 'length S1 2']);
    await change(() => press(scriptless, 'Remove spare.csv'));
    await change(async () => {
      await scriptless.getByText('2 earlier files').waitFor();
      await scriptless.getByText('Change the details').click();
      await scriptless.getByLabel('Title', { exact: true }).fill('Renamed');
      await scriptless.getByLabel('Keep it confidential').uncheck();
      await press(scriptless, 'Save the details');
    });
    const { body } = await submitter.get(`/api/v1/submissions/${id}`);
    expect(body).toMatchObject({ title: 'Renamed', confidential: false });
  });
});
