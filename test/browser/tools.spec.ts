import { afterAll, beforeAll, expect, it } from '@jest/globals';
import type { Browser, Page } from 'playwright-core';
import { describeInBrowser, expectAccessible, launchBrowser, signIn } from '../support/browser.js';
import { type Client, type Greenroom, startGreenroom } from '../support/greenroom.js';
import { describeWithPublicData, publicData } from '../support/public-data.js';
import { act, CLEAN_FILES, formOf, reportOf, settled, tidyRows, upload } from '../support/submissions.js';

const TAIL = '<i>tail</i>';
const FILES = {
  ...CLEAN_FILES,
  'pheno.csv': `id,weight,mass,${TAIL}\nS1,21.5,22,0.5\nS2,n/a,24,9.25\nS3,19,19,8.5\n`,
  'phenocovar.csv': `id,description,units\nweight,Morphology: Weight,g\nmass,Morphology: Weight,g\n${TAIL},Morphology: Tail,unknown\n`,
};

describeInBrowser('the tools of the workbench', () => {
  let app: Greenroom;
  let browser: Browser;
  let submitter: Client;
  let page: Page;
  let draft: { id: number };

  beforeAll(async () => {
    [app, browser] = await Promise.all([startGreenroom(), launchBrowser()]);
    submitter = await app.as('submitter');
    [page, draft] = await Promise.all([signIn(browser, app, submitter), upload(submitter, FILES)]);
  });
  afterAll(() => Promise.all([browser.close(), app.stop()]));

  const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true });
  const field = (name: string) =>
    page.getByRole('dialog').getByLabel(name, { exact: true }).filter({ visible: true });
  const previewSays = (text: string) => page.getByRole('status').getByText(text).waitFor();
  const pressAndLoad = (name: string | RegExp) =>
    Promise.all([page.waitForEvent('load'), button(name).click()]);

  async function openTool(title: string) {
    await page.getByText('Tools', { exact: true }).click();
    await button(`${title}…`).click();
  }

  async function exported({ id } = draft) {
    const { text } = await submitter.get(`/api/v1/submissions/${id}/export`);
    return tidyRows(text).map(({ trait, sample, value }) => `${trait} ${sample} ${value}`);
  }

  it('previews a suggestion, and links its example to the cell', async () => {
    await page.goto(`/submissions/${draft.id}`);
    const card = page.locator('[id="value.not-numeric"]');
    const href = await card.locator('.example a.example-file').getAttribute('href');
    expect(href).toBe(`/submissions/${draft.id}/data?feature=1&sample=1&layer=value`);
    await button(/^Preview: Treat n\/a as missing/).click();
    await previewSays('1 cell would change');
    expect(await card.getByRole('row').last().innerText()).toMatch(/weight · S2\s+n\/a\s+\(empty\)/);
    await expectAccessible(page);
    await pressAndLoad('Apply');
    expect(await card.count()).toBe(0);
  });

  it('previews a tool as one types, and keeps the input over a stale page', async () => {
    await page.goto(`/submissions/${draft.id}`);
    await openTool('Scale, shift or log2');
    await field('Traits').and(page.getByRole('combobox')).fill('<I');
    await page.locator(`datalist option[value="${TAIL}"]`).waitFor({ state: 'attached' });
    await page.keyboard.press('Control+a');
    await page.keyboard.insertText(TAIL);
    await page.keyboard.press('Enter');
    await field('By').fill('1,000');
    await previewSays('“1,000” is not a number');
    expect(await button('Apply').isDisabled()).toBe(true);
    await field('By').fill('10');
    await previewSays('3 cells would change');
    expect(await page.getByRole('row', { name: `${TAIL} · S2` }).innerText()).toMatch(/9\.25\s+92\.5/);
    expect(await page.locator('i').count()).toBe(0);
    await expectAccessible(page);

    await act(submitter, draft, 'fixes', {
      fixes: [{ type: 'set-value', trait: TAIL, sample: 'S1', value: 7 }],
    });
    await button('Apply').click();
    await previewSays('Nothing was overwritten');
    expect(await exported()).toContain(`${TAIL} S1 7`);
    await pressAndLoad('Reload and keep my input');
    await previewSays('3 cells would change');
    expect(await field('By').inputValue()).toBe('10');
    await pressAndLoad('Apply');
    expect(await exported()).toContain(`${TAIL} S1 70`);
  });

  it('asks which value to keep in a merge, and asks anew for another pair', async () => {
    await page.goto(`/submissions/${draft.id}`);
    await openTool('Merge');
    await field('The one that stays').fill('weight');
    await field('The one that goes').fill(TAIL);
    await field('That of the one that stays').check();
    await previewSays('would change');
    await field('The one that goes').fill('mass');
    await previewSays('disagree in 1 place');
    expect(await page.getByRole('row', { name: 'S1' }).innerText()).toMatch(/21\.5\s+22/);
    expect(await button('Apply').isDisabled()).toBe(true);
    await expectAccessible(page);
    await field('That of the one that goes').check();
    await pressAndLoad('Apply');
    expect((await exported()).filter((cell) => !cell.startsWith(TAIL))).toEqual([
      'weight S1 22',
      'weight S2 24',
      'weight S3 19',
    ]);
  });

  it.each<[string, Record<string, string>, string]>([
    ['Find and replace', { Column: 'description', Find: 'tail', 'Replace with': 'Ear' }, 'Morphology: Ear'],
    ['Fill a field', { Column: 'batch', Text: 'first' }, 'first'],
    ['Rename', { 'Present name': 'weight', 'New name': 'heft' }, 'heft'],
    ['Prefix sample names', { Prefix: 'GR' }, 'GRS1'],
    ['Move to sample attributes', { Trait: 'weight' }, 'to the sample attributes'],
    ['Recode a text', { 'Text in the cells': 'absent' }, 'Nothing would change'],
    ['Recode a number', { 'Number in the cells': '19' }, 'weight · S3'],
    ['Remove a suffix', { Suffix: 'mg' }, 'Nothing would change'],
    ['Average replicates', {}, 'Nothing would change'],
  ])('makes a fix that the server can preview: %s', async (title, answers, shown) => {
    await page.goto(`/submissions/${draft.id}`);
    await openTool(title);
    for (const [label, text] of Object.entries(answers)) await field(label).fill(text);
    await previewSays('would change.');
    expect(await page.getByRole('status', { name: 'Preview' }).innerText()).toContain(shown);
  });

  it('starts a tool from the selection in the grid', async () => {
    await page.goto(`/submissions/${draft.id}/data`);
    await page.getByRole('gridcell', { name: /^24\b/ }).click();
    await openTool('Drop');
    expect(await page.locator('.chips button:visible').allInnerTexts()).toEqual(['weight ×']);
    await previewSays('Drop trait “weight”');
  });

  it('acknowledges a warning with a reason, and reopens it', async () => {
    await page.goto(`/submissions/${draft.id}`);
    const card = page.locator('[id="trait.units-unknown"]');
    const { warnings } = await reportOf(submitter, draft);
    await card.getByText('Leave it as it is').click();
    await card.getByLabel('Reason').fill('The <b>notebook</b> is lost');
    await card.getByRole('button', { name: 'Acknowledge' }).click();
    await card.getByText('The <b>notebook</b> is lost').waitFor();
    expect((await reportOf(submitter, draft)).warnings).toBe(warnings - 1);
    await card.getByRole('button', { name: 'Reopen' }).click();
    await card.getByText('Leave it as it is').waitFor();
    expect((await reportOf(submitter, draft)).warnings).toBe(warnings);
  });

  it('previews reading options live, applies them, and sums up the replay of a new upload', async () => {
    const turned = await upload(submitter, { 'values.csv': 'id;S1;S2\nweight;1,500;2,250\n' });
    await page.goto(`/submissions/${turned.id}/reading`);
    expect(await button('Read it this way').isDisabled()).toBe(true);
    await page.getByLabel('Samples are in').selectOption('Columns');
    await page.getByLabel('Decimal mark').selectOption('Comma');
    await page.getByRole('cell', { name: '2.25', exact: true }).waitFor();
    await page.getByRole('heading', { name: 'A row for each trait, with 2 samples across' }).waitFor();
    await expectAccessible(page);
    await button('Read it this way').click();
    await page.waitForURL(`/submissions/${turned.id}`);
    expect(await exported(turned)).toEqual(['weight S1 1.5', 'weight S2 2.25']);

    const curator = await signIn(browser, app, await app.as('curator'));
    await curator.goto(`/submissions/${turned.id}/reading`);
    expect(await curator.locator('.reading .facts').innerText()).toMatch(/Samples are in\s+Columns/);
    expect(await curator.locator('.reading form').count()).toBe(0);

    const fixes = ['S1', 'S2'].map((sample) => ({ type: 'set-value', trait: 'weight', sample, value: 9 }));
    const { revision } = await act(submitter, turned, 'fixes', { fixes });
    const corrected = formOf({ revision }, { 'values.csv': 'id;S1;S2\nweight;1,500;3\n' });
    await settled(submitter, await submitter.post(`/api/v1/submissions/${turned.id}/files`, corrected));
    await page.reload();
    expect(await page.locator('#replay').innerText()).toMatch(/2 applied.*1 in conflict/);

    await page.goto(`/submissions/${turned.id}/reading`);
    await button('Set back to automatic').click();
    await page.waitForURL(`/submissions/${turned.id}`);
    const { files } = (await submitter.get(`/api/v1/submissions/${turned.id}/reading`)).body;
    expect(files[0].chosen).toEqual({});
  });

  describeWithPublicData('with the public BXD bundle', () => {
    it('goes from upload to zero errors in at most five actions, with unknown units as a warning', async () => {
      await page.goto('/submissions/new');
      await page.getByLabel('Files', { exact: true }).setInputFiles(publicData('bxd.zip'));
      await page.getByLabel('Title', { exact: true }).fill('BXD phenotypes');
      await page.getByLabel('Species', { exact: true }).fill('mouse');
      await page.getByLabel('Population', { exact: true }).fill('BXD');
      await button('Upload and check').click();
      await page.waitForURL(/\/submissions\/\d+$/);
      const address = page.url();

      let actions = 0;
      for (; (await page.locator('.issue.error').count()) > 0 && actions <= 5; actions++) {
        await Promise.all([
          page.waitForEvent('load'),
          page.locator('.issue.error button.primary').first().click(),
        ]);
        await page.waitForURL((url) => url.href.split('#')[0] === address);
      }
      expect(actions).toBeGreaterThan(0);
      expect(actions).toBeLessThanOrEqual(5);
      expect(await page.locator('.issue.warning[id="trait.units-unknown"]').count()).toBe(1);
      expect(await button('Submit for review').count()).toBe(1);

      // At this size a tool's fix is a job, which the dialog waits for.
      await openTool('Fill a field');
      await field('Column').fill('batch');
      await field('Text').fill('first');
      await previewSays('5,806 cells would change');
      await Promise.all([page.getByRole('progressbar').waitFor(), pressAndLoad('Apply')]);
      expect(await page.locator('#undo-step').innerText()).toContain('Set the batch to “first”');
    }, 300_000);
  });
});
