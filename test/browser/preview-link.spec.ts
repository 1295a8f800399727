import { readFile } from 'node:fs/promises';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import type { Browser, Page } from 'playwright-core';
import { describeInBrowser, expectAccessible, launchBrowser, openPage, signIn } from '../support/browser.js';
import { type Greenroom, startGreenroom } from '../support/greenroom.js';
import { upload } from '../support/submissions.js';

const TITLE = '<i>Tails</i> & weights';
const TRAIT = '<i>weight</i>';
const FILES = {
  '<i>pheno.csv': `id,${TRAIT},length\nS1,21.5,0\nS2,<i>ill</i>,9.25\nS3,19.125,8.5\nS4,20.25,8\n`,
};

/** The product has no <i> of its own, so any that is found came from the data. */
async function expectSound(page: Page, ...texts: string[]) {
  const shown = await page.locator('main').innerText();
  for (const text of [TITLE, ...texts]) expect(shown).toContain(text);
  expect(await page.locator('i').count()).toBe(0);
  await expectAccessible(page);
}

describeInBrowser('a preview link', () => {
  let app: Greenroom;
  let browser: Browser;
  beforeAll(async () => {
    [app, browser] = await Promise.all([startGreenroom(), launchBrowser()]);
  });
  afterAll(() => Promise.all([browser.close(), app.stop()]));

  it('shows the data to someone with no account until it is revoked', async () => {
    const [submitter, analyst] = [await app.as('submitter'), await app.as('analyst')];
    const { id } = await upload(submitter, FILES, { title: TITLE });
    const owner = await signIn(browser, app, submitter);
    await owner.goto(`/submissions/${id}/share`);
    await owner.getByLabel('E-mail address').fill(analyst.email);
    await owner.getByRole('button', { name: 'Add', exact: true }).click();
    await owner.getByText('may now view').waitFor();
    await owner.getByLabel('Whom it is for').fill('<i>Referee</i>');
    await owner.getByRole('button', { name: 'Create a link' }).click();
    const url = await owner.locator('#preview-link').innerText();
    await expectSound(owner, '<i>Referee</i>', analyst.email);

    const guest = await openPage(browser, app);
    const referrers: string[] = [];
    guest.on('request', (request) => referrers.push(request.headers().referer ?? ''));
    const open = async (tab: string) => {
      await guest.getByRole('link', { name: tab, exact: true }).click();
      await guest.locator('.tabs [aria-current]', { hasText: tab }).waitFor();
    };
    await guest.goto(url);
    await expectSound(guest, 'Not curated', '<i>ill</i>', '<i>pheno.csv');
    await open('Data');
    await expectSound(guest, 'Not curated', TRAIT, '21.5');
    await open('Explore');
    await expectSound(guest, 'Not curated', TRAIT);
    await guest.getByRole('link', { name: TRAIT, exact: true }).first().click();
    await guest.locator('figure svg').first().waitFor();
    await expectSound(guest, 'Not curated', TRAIT);
    await guest.getByText('Export', { exact: true }).click();
    const [download] = await Promise.all([
      guest.waitForEvent('download'),
      guest.getByRole('link', { name: 'Tidy' }).click(),
    ]);
    expect(await readFile(await download.path(), 'utf8')).toContain(`${TRAIT}\tS1\t21.5`);
    expect(new Set(referrers)).toEqual(new Set(['']));

    owner.once('dialog', (dialog) => void dialog.accept());
    await owner.getByRole('button', { name: 'Revoke' }).click();
    await owner.getByText('The link is revoked').waitFor();
    expect((await guest.reload())?.status()).toBe(404);
    expect(await guest.content()).not.toContain('Tails');
    await expectAccessible(guest);
  });
});
