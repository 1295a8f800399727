import { afterAll, beforeAll, expect, it } from '@jest/globals';
import type { Browser, Page } from 'playwright-core';
import { describeInBrowser, expectAccessible, launchBrowser, signIn } from '../support/browser.js';
import { type Client, type Greenroom, startGreenroom } from '../support/greenroom.js';
import { act, tidyRows, upload } from '../support/submissions.js';

const TRAITS = Array.from({ length: 300 }, (_, at) => at + 1);
const SPECIAL: Record<string, string> = { 't1 S1': '1.23456789', 't250 S2': '12 mg', 't280 S3': 'n/a' };
const cellText = (trait: number, sample: number) => SPECIAL[`t${trait} S${sample}`] ?? trait * 10 + sample;
const FILES = {
  'control.yaml':
    'pheno: pheno.csv\npheno_transposed: true\nphenocovar: covar.csv\ngeno: geno.csv\ngenotypes: {B: 1, H: 2, D: 3}\n',
  'pheno.csv': `id,S1,S2,S3\n${TRAITS.map((t) => `t${t},${[1, 2, 3].map((s) => cellText(t, s)).join()}\n`).join('')}`,
  'covar.csv': `id,description,units\n${TRAITS.map((t) => `t${t},Morphology: Size of <b>part</b> ${t} [g],g\n`).join('')}`,
  'geno.csv': 'id,m1,m2\nS1,B,D\nS2,H,B\nS3,D,D\n',
};

function cell(page: Page, row: number, column: string) {
  return page.locator(`[row-index="${row}"] [col-id="${column}"]`);
}

async function shows(page: Page, row: number, column: string, text: string) {
  await cell(page, row, column).locator('.grid-cell:not(.saving)').getByText(text, { exact: true }).waitFor();
}

async function type(page: Page, ...texts: string[]) {
  for (const text of texts) {
    await page.keyboard.type(text);
    await page.keyboard.press('Enter');
  }
}

async function paste(page: Page, text: string) {
  await page.evaluate(`navigator.clipboard.writeText(${JSON.stringify(text)})`);
  await page.keyboard.press('Control+V');
}

const inspector = (page: Page) => page.getByRole('region', { name: 'About this cell' });
const saved = (page: Page) => page.getByText('Saved', { exact: true }).waitFor();

describeInBrowser('The grid', () => {
  let app: Greenroom;
  let browser: Browser;
  let submitter: Client;
  let page: Page;
  let submission: { id: number };

  const open = (query = '', tab = page) => tab.goto(`/submissions/${submission.id}/data${query}`);
  const revision = async () => (await submitter.get(`/api/v1/submissions/${submission.id}`)).body.revision;

  async function stored(...cells: string[]) {
    const rows = tidyRows(
      (await submitter.get(`/api/v1/submissions/${submission.id}/export?format=tidy`)).text,
    );
    return cells.map((name) => rows.find(({ trait, sample }) => `${trait} ${sample}` === name)?.value);
  }

  beforeAll(async () => {
    [app, browser] = await Promise.all([startGreenroom(), launchBrowser()]);
    submitter = await app.as('submitter');
    submission = await upload(submitter, FILES);
    const permissions = ['clipboard-read', 'clipboard-write'];
    page = await signIn(browser, app, submitter, { permissions, viewport: { width: 1400, height: 900 } });
  });

  afterAll(async () => {
    await browser.close();
    await app.stop();
  });

  it('rounds numbers, but starts editing from the exact one', async () => {
    await open();
    await shows(page, 0, 'sample:0', '1.235');
    await shows(page, 0, 'field:description', 'Morphology: Size of <b>part</b> 1 [g]');
    await cell(page, 0, 'sample:0').hover();
    await inspector(page).getByText('1.23456789').waitFor();
    await cell(page, 0, 'sample:0').dblclick();
    expect(await page.getByLabel('Edit S1').inputValue()).toBe('1.23456789');
    await page.keyboard.type('7');
    await page.keyboard.press('Escape');
    await page.getByLabel('Exact numbers').check();
    await shows(page, 0, 'sample:0', '1.23456789');
    expect(await stored('t1 S1')).toEqual(['1.23456789']);
  });

  it('lands a link on its cell, and walks the issues from the keyboard', async () => {
    await open('?feature=250&sample=1');
    await inspector(page)
      .getByText(/Error: .*12 mg/)
      .waitFor();
    expect(await page.locator(':focus').textContent()).toBe('12 mg (error)');
    await expectAccessible(page);
    await open('?rule=value.not-numeric');
    await page.getByText('2 of 300 traits').waitFor();
    await page.keyboard.press('F8');
    await inspector(page).getByText('t280, S3').waitFor();
    await page.keyboard.press('Shift+F8');
    await inspector(page).getByText('t250, S2').waitFor();
    await page.keyboard.press('Tab');
    expect(await page.locator(':focus').getAttribute('aria-label')).toBe('About this cell');
  });

  it('saves quick edits in order, keeps zero, and undoes and redoes', async () => {
    await open();
    await cell(page, 1, 'sample:0').click();
    await type(page, '0', '1,234', '-2.5', '44');
    await shows(page, 4, 'sample:0', '44');
    expect(await stored('t2 S1', 't3 S1', 't4 S1', 't5 S1')).toEqual(['0', '31', '-2.5', '44']);
    await page.getByRole('alert').getByText('“1,234” is not a plain number').waitFor();
    await page.keyboard.press('ArrowUp');
    await inspector(page)
      .getByText(/Changed: was 51\. Step 3, by /)
      .waitFor();
    await page.keyboard.press('Control+Z');
    await shows(page, 4, 'sample:0', '51');
    await page.getByRole('button', { name: 'Redo' }).click();
    await shows(page, 4, 'sample:0', '44');
    await page.getByText(`revision ${await revision()}`).waitFor();
  });

  it('pastes as one step into sorted rows that are not loaded, and copies and clears', async () => {
    await open();
    for (const first of ['t1', 't300']) {
      await page.getByRole('columnheader', { name: 'Trait' }).click();
      await page.waitForURL(first === 't1' ? /sort=name/ : /descending/);
      await shows(page, 0, 'name', first);
    }
    const before = await revision();
    await cell(page, 1, 'sample:1').click();
    await paste(page, Array.from({ length: 200 }, (_, at) => `${at}.5\t${at}\r\n`).join(''));
    await saved(page);
    expect(await stored('t300 S2', 't299 S2', 't299 S3', 't100 S2', 't99 S2')).toEqual([
      '3002',
      '0.5',
      '0',
      '199.5',
      '992',
    ]);
    expect(await revision()).toBe(before + 1);

    await page.keyboard.press('Shift+ArrowDown');
    await page.keyboard.press('Shift+ArrowRight');
    await page.keyboard.press('Control+C');
    await page.getByText('Copied 4 cells').waitFor();
    expect(await page.evaluate('navigator.clipboard.readText()')).toBe('0.5\t0\n1.5\t1\n');
    await page.keyboard.press('Delete');
    await shows(page, 2, 'sample:2', '–');
    expect(await stored('t299 S2', 't298 S3', 't297 S3')).toEqual([undefined, undefined, '2']);
    await page.keyboard.press('Control+Z');
    await page.keyboard.press('Control+Z');
    await shows(page, 1, 'sample:1', '2992');
    expect(await stored('t100 S2')).toEqual(['1002']);
  });

  it('refuses a stale tab’s edit, says what was not saved, and keeps its place', async () => {
    const second = await page.context().newPage();
    for (const tab of [second, page]) {
      await open('?feature=140&sample=0', tab);
      await shows(tab, 139, 'sample:0', '1401');
    }
    await type(page, '5');
    await saved(page);
    await type(second, '6');
    await second.getByRole('alert').getByText('“t140”, “S1”: “6”').waitFor();
    await shows(second, 139, 'sample:0', '5');
    expect(await stored('t140 S1')).toEqual(['5']);
    await type(second, '8');
    await shows(second, 140, 'sample:0', '8');
    await second.close();
  });

  it('edits calls by their symbols, and adds a field to the samples', async () => {
    await open('?sheet=genotypes');
    await shows(page, 0, 'sample:1', 'H');
    await cell(page, 0, 'sample:1').click();
    await type(page, 'D');
    await shows(page, 0, 'sample:1', 'D');
    await page.getByRole('button', { name: 'Sample metadata' }).click();
    await page.getByRole('button', { name: 'Add a field' }).click();
    await page.getByLabel('Name of the field').fill('cage');
    await page.keyboard.press('Enter');
    await type(page, 'north');
    await shows(page, 0, 'field:cage', 'north');
    await page.reload();
    expect(await cell(page, 0, 'field:cage').getByText('north').textContent()).toBe('north');
  });

  it('opens on names and values on a phone, and keeps an edit until a new session can save it', async () => {
    const phone = await signIn(browser, app, submitter, { viewport: { width: 390, height: 844 } });
    await open('', phone);
    await shows(phone, 9, 'sample:0', '101');
    for (const column of ['name', 'sample:0']) {
      const { x, width } = (await cell(phone, 9, column).boundingBox())!;
      expect([x >= 0, x + width <= 390]).toEqual([true, true]);
    }

    await cell(phone, 9, 'sample:0').click();
    await phone.context().clearCookies();
    await type(phone, '42');
    await phone.getByText(/You are signed out.*Your edits are kept/).waitFor();
    const other = await phone.context().newPage();
    await other.goto('/sign-in');
    await other.getByLabel('E-mail address').fill(submitter.email);
    await other.getByLabel('Password').fill(submitter.password);
    await other.keyboard.press('Enter');
    await other.getByRole('button', { name: 'Sign out' }).waitFor();
    await phone.getByRole('button', { name: 'Try again' }).click();
    await saved(phone);
    expect(await stored('t10 S1')).toEqual(['42']);
    await phone.context().close();
  });

  it('is read-only in review, and accessible in the dark', async () => {
    const fixes = ['12 mg', 'n/a'].map((token) => ({ type: 'map-token', token, value: null }));
    await act(submitter, submission, 'fixes', { fixes });
    await act(submitter, submission, 'submit');
    await page.emulateMedia({ colorScheme: 'dark' });
    await open('?feature=2&sample=0');
    await page.getByText('Read-only. It is in review.').waitFor();
    await shows(page, 1, 'sample:0', '0');
    await page.keyboard.press('Enter');
    expect(await page.getByLabel('Edit S1').count()).toBe(0);
    await expectAccessible(page);
  });
});
