import { afterAll, beforeAll, expect, it } from '@jest/globals';
import type { Browser } from 'playwright-core';
import { describeInBrowser, expectAccessible, launchBrowser, openPage, signIn } from './support/browser.js';
import { type Greenroom, startGreenroom } from './support/greenroom.js';

const MARKUP = '<img src=x> & "Lab"';

describeInBrowser('accounts in a browser', () => {
  let app: Greenroom;
  let browser: Browser;
  beforeAll(async () => {
    [app, browser] = await Promise.all([startGreenroom(), launchBrowser()]);
  });
  afterAll(async () => {
    await browser.close();
    await app.stop();
  });

  it('goes from the first start to an invited colleague with a token', async () => {
    const admin = await openPage(browser, app);
    await admin.goto(app.server.setupPath!);
    await expectAccessible(admin);
    await admin.getByLabel('E-mail address').fill('first@example.org');
    await admin.getByLabel('Password').fill('a made-up password');
    await admin.getByRole('button', { name: 'Create the admin' }).click();
    await admin.getByRole('link', { name: 'People' }).click();

    await admin.getByLabel('E-mail address').fill('first@example.org');
    await admin.getByLabel('Name').fill(MARKUP);
    await admin.getByLabel('Analyst').check();
    await admin.getByRole('button', { name: 'Create an invitation link' }).click();
    expect(await admin.getByRole('alert').innerText()).toContain('already has an account');
    await expectAccessible(admin);
    await admin.getByLabel('E-mail address').fill('colleague@example.org');
    await admin.keyboard.press('Enter');
    const link = await admin.locator('#invitation-link').innerText();
    expect(await admin.getByRole('row', { name: MARKUP }).innerText()).toMatch(/Analyst\s+Invited/);

    const colleague = await openPage(browser, app);
    await colleague.goto(link);
    await expectAccessible(colleague);
    await colleague.getByLabel('Password').fill('another made-up password');
    await colleague.keyboard.press('Enter');
    await colleague.getByRole('link', { name: MARKUP }).click();
    await colleague.getByLabel('Name for a new token').fill(MARKUP);
    await colleague.keyboard.press('Enter');
    expect(await colleague.locator('#new-token').innerText()).toMatch(/^gr_/);
    colleague.once('dialog', (dialog) => void dialog.accept());
    await colleague.getByRole('button', { name: `Revoke ${MARKUP}` }).click();
    await colleague.getByText('The token is revoked.').waitFor();
    await colleague.getByRole('button', { name: 'Sign out' }).click();
    await colleague.getByText('You have signed out.').waitFor();
  });

  it.each([
    ['light', 1280],
    ['dark', 360],
  ] as const)('is accessible in %s colours, and fits %d pixels', async (colorScheme, width) => {
    const options = { colorScheme, viewport: { width, height: 800 } };
    const admin = await app.as('admin');
    const visits = [
      [await openPage(browser, app, options), ['/', '/api/docs', '/nowhere']],
      [await signIn(browser, app, admin, options), ['/account', '/admin/users', `/admin/users/${admin.id}`]],
    ] as const;
    for (const [page, paths] of visits) {
      for (const path of paths) {
        await page.goto(path);
        await expectAccessible(page);
        expect([path, await page.evaluate('document.documentElement.scrollWidth')]).toEqual([path, width]);
      }
    }
  });
});
