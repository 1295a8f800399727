import { afterAll, beforeAll, expect, it } from '@jest/globals';
import type { Browser, Page } from 'playwright-core';
import { describeInBrowser, expectAccessible, launchBrowser, openPage, signIn } from '../support/browser.js';
import { type Client, type Greenroom, startGreenroom } from '../support/greenroom.js';
import { CLEAN_FILES, formOf } from '../support/submissions.js';
import { startProbe, useProbe } from './probing.js';

const env = useProbe();

describeInBrowser('A job’s page', () => {
  let app: Greenroom;
  let owner: Client;
  let browser: Browser;
  let page: Page;

  beforeAll(async () => {
    [app, browser] = await Promise.all([
      startGreenroom({ env: { ...env, GREENROOM_JOB_CONCURRENCY: '1' } }),
      launchBrowser(),
    ]);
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

  it('shows where its submission stands, whose pages follow it without losing what was typed', async () => {
    // It holds the only place, so the files stay unread until it is released.
    const blocker = await startProbe(app, owner, { blocks: true });
    await blocker.running();
    const form = formOf({ title: 'Waiting', species: 'mouse', population: 'Queue' }, CLEAN_FILES);
    const { id, job } = (await owner.post('/api/v1/submissions', form)).body;
    await page.goto(`/jobs/${job.id}`);
    expect(await page.locator('.submission-status').innerText()).toContain('Greenroom is working');
    await expectAccessible(page);

    const guest = await openPage(browser, app);
    await guest.goto((await owner.post(`/api/v1/submissions/${id}/preview-links`, {})).body.url);
    await guest.getByRole('heading', { name: 'The files are being read' }).waitFor();
    await page.goto(`/submissions/${id}/conversation`);
    await page.getByLabel('Your comment').fill('Half a thought');
    await expectAccessible(page);

    blocker.release();
    await guest.getByText('The submitter’s turn').waitFor();
    await page.getByRole('link', { name: 'See where it stands' }).waitFor();
    expect(await page.getByLabel('Your comment').inputValue()).toBe('Half a thought');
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

  it('comes to show the log of a job that is stuck in recovery', async () => {
    const blocker = await startProbe(app, owner, { blocks: true });
    await blocker.running();
    const job = await startProbe(app, owner, { fault: 'refusal', recovery: 'throws-until-released' });
    await page.goto(`/jobs/${job.id}`);
    blocker.release();
    await page.getByText('The job’s log').click();
    expect(await page.locator('pre').innerText()).toMatch(/Could not tidy up[^]*not yet/);
    expect((await job.status()).state).toBe('running');
  });
});
