import { afterAll, beforeAll, expect, it } from '@jest/globals';
import type { Browser, Page } from 'playwright-core';
import { describeInBrowser, expectAccessible, launchBrowser, signIn } from '../support/browser.js';
import { type Client, type Greenroom, startGreenroom } from '../support/greenroom.js';
import { startProbe, useProbe } from './probing.js';

const env = useProbe();

describeInBrowser('A job’s page', () => {
  let app: Greenroom;
  let owner: Client;
  let browser: Browser;
  let page: Page;

  beforeAll(async () => {
    [app, browser] = await Promise.all([startGreenroom({ env }), launchBrowser()]);
    owner = await app.as('submitter');
    page = await signIn(browser, app, owner);
  });
  afterAll(async () => {
    await browser.close();
    await app.stop();
  });

  it('shows live progress and moves on to the result, with scripts or without', async () => {
    const plain = await signIn(browser, app, owner, { javaScriptEnabled: false });
    const job = await startProbe(app, owner, { blocks: true });
    for (const each of [page, plain]) await each.goto(`/jobs/${job.id}`);
    await page.getByText('Counting mice').waitFor();
    expect(await page.getByRole('progressbar').getAttribute('value')).toBe('50');
    await expectAccessible(page);

    job.release();
    for (const each of [page, plain]) await each.waitForURL('/account');
  });

  it('cancels the job', async () => {
    const job = await startProbe(app, owner, { blocks: true });
    await page.goto(`/jobs/${job.id}`);
    await page.getByRole('button', { name: 'Cancel' }).click();
    await page.getByText(`Cancelled by ${owner.email}.`).waitFor();
    expect(await page.getByRole('link', { name: 'Continue' }).getAttribute('href')).toBe('/account');
  });

  it('shows the error as text, with advice, the log and a way on', async () => {
    const request = { advice: 'Upload the file again.', retryUrl: '/account?again' };
    const job = await startProbe(app, owner, { fault: 'refusal' }, request);
    await page.goto(`/jobs/${job.id}`);
    await page.getByText(request.advice).waitFor();
    expect(await page.getByRole('alert').innerText()).toBe('The file <b>pheno.csv</b> is gone.');
    await page.getByText('The job’s log').click();
    expect(await page.locator('pre').innerText()).toContain('Opened the file');
    expect(await page.getByRole('link', { name: 'Continue' }).getAttribute('href')).toBe(request.retryUrl);
    await expectAccessible(page);
  });
});
