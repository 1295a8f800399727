import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import type { Browser, Page } from 'playwright-core';
import { describeInBrowser, expectAccessible, launchBrowser, signIn } from '../support/browser.js';
import { type Client, type Greenroom, startGreenroom } from '../support/greenroom.js';
import { sendPart, startUpload, unfinishedOf } from '../support/resumable.js';
import { until } from '../support/until.js';

/** A line to the server that carries only as many bytes as it is allowed, and can be cut. */
async function unreliableLine(to: string) {
  const sockets = new Set<Socket>();
  const line = { allowance: Infinity, carried: 0, isDown: false };
  const server = createServer((near) => {
    if (line.isDown) return void near.destroy();
    const far = connect(Number(new URL(to).port), '127.0.0.1');
    for (const socket of [near, far]) {
      sockets.add(socket.on('error', () => undefined).on('close', () => near.end(() => far.destroy())));
    }
    far.pipe(near);
    near.on('data', (chunk) => {
      if (line.carried >= line.allowance) return void near.pause();
      line.carried += chunk.length;
      far.write(chunk);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(line, {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    cut: () => sockets.forEach((socket) => socket.destroy()),
    close: () => server.close(),
  });
}

describeInBrowser('uploading in a browser', () => {
  let app: Greenroom;
  let browser: Browser;
  let client: Client;
  let page: Page;
  let line: Awaited<ReturnType<typeof unreliableLine>>;

  const press = (name: string) => page.getByRole('button', { name }).click();
  const choose = (name: string, buffer: Buffer) =>
    page
      .getByLabel('Files', { exact: true })
      .setInputFiles({ name, mimeType: 'application/octet-stream', buffer });
  const arrival = (bytes: number) => until(async () => (await unfinishedOf(client))[0]?.received > bytes);

  async function uploadedChecksums() {
    await page.waitForURL(/\/(jobs|submissions)\/\d+$/);
    const [newest] = (await client.get('/api/v1/submissions')).body.submissions.sort(
      (a: any, b: any) => b.id - a.id,
    );
    const { files } = (await client.get(`/api/v1/submissions/${newest.id}/files`)).body;
    return files.map(({ sha256 }: any) => sha256);
  }
  const sha256Of = (content: Buffer | string) => createHash('sha256').update(content).digest('hex');

  async function openForm() {
    await page.goto('/submissions/new');
    await page.getByLabel('Title', { exact: true }).fill('A large study');
    await page.getByLabel('Species').fill('rat');
    await page.getByLabel('Population').fill('Lines');
  }

  beforeAll(async () => {
    [app, browser] = await Promise.all([startGreenroom(), launchBrowser()]);
    client = await app.as('submitter');
    line = await unreliableLine(app.url);
    page = await signIn(browser, line, client);
    // Chromium logs each broken connection as an error.
    page.context().removeAllListeners('console');
  });
  afterAll(async () => {
    await browser.close();
    line.cut();
    line.close();
    await app.stop();
  });

  it('resumes after a dropped connection and after a reload, and sends nothing twice', async () => {
    const content = randomBytes(3_000_000);
    await openForm();
    await page.getByLabel('Keep it confidential').check();
    await choose('scan.pdf', content);
    Object.assign(line, { carried: 0, allowance: 1_000_000 });
    await press('Upload and check');
    await arrival(900_000);

    line.isDown = true;
    line.cut();
    await page.getByRole('status').getByText('The connection was lost').waitFor();
    await expectAccessible(page);
    Object.assign(line, { isDown: false, allowance: 2_000_000 });
    await arrival(1_900_000);

    line.allowance = Infinity;
    await page.reload();
    await page.getByText('Choose the same file again').waitFor();
    expect(await page.getByRole('list', { name: 'Unfinished uploads' }).innerText()).toMatch(
      /scan\.pdf\s.* of 3 MB arrived/,
    );
    await choose('scan.pdf', content);
    await press('Upload and check');

    expect(await uploadedChecksums()).toEqual([sha256Of(content)]);
    expect(line.carried).toBeLessThan(3_200_000);
    expect((await client.get('/api/v1/submissions/1')).body).toMatchObject({
      title: 'A large study',
      confidential: true,
    });
  });

  it('takes dropped files, and does not join a changed file to the start of its namesake', async () => {
    const [before, after] = ['id,weight\nS1,1\nS2,2\n', 'id,weight\nS1,7\nS2,2\n'];
    const id = await startUpload(client, 'pheno.csv', before.length);
    const sending = sendPart(client, id, Buffer.from(before), 0, 15);
    await arrival(14);
    sending.drop();

    await openForm();
    const dataTransfer = await page.evaluateHandle(`{
      const dragged = new DataTransfer();
      for (const name of ['pheno.csv', 'spare.csv']) dragged.items.add(new File([${JSON.stringify(after)}], name));
      dragged;
    }`);
    await page.dispatchEvent('h1', 'drop', { dataTransfer });
    await press('Remove spare.csv');
    await press('Upload and check');
    expect(await uploadedChecksums()).toEqual([sha256Of(after)]);

    await page.goto('/submissions/new');
    await press('Discard pheno.csv');
    await page.locator('#unfinished').waitFor({ state: 'hidden' });
    expect(await unfinishedOf(client)).toEqual([]);
  });
});
