import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { describeInBrowser, expectAccessible, launchBrowser, signIn } from './support/browser.js';
import { type Client, type Greenroom, startGreenroom } from './support/greenroom.js';
import { MainDatabase } from './promotion/main-database.js';

const PLANTS = '/api/v1/categories/plants';

let app: Greenroom;
let curator: Client;

beforeAll(async () => {
  app = await startGreenroom();
  curator = await app.as('curator');
});
afterAll(() => app.stop());

describe('the categories API', () => {
  it('makes stale the drafts of the family whose list changes, and no others', async () => {
    const main = new MainDatabase();
    await main.open({ env: app.env });
    const stamps = () =>
      Promise.all(
        ['rice', 'mouse'].map((species) =>
          main.views.stamp({ kind: 'phenotypes', species, population: 'P', confidential: false }),
        ),
      );
    const [rice, mouse] = await stamps();
    expect((await curator.post(PLANTS, { name: ' Tuber ' })).body.categories).toContain('Tuber');
    const after = await stamps();
    await main.close();
    expect([after[0] === rice, after[1] === mouse]).toEqual([false, true]);
  });

  it.each([
    [PLANTS, 'roots', 409],
    [PLANTS, 'Leaf: area', 400],
    [PLANTS, '', 400],
    ['/api/v1/categories/Minerals', 'Lustre', 404],
  ])('refuses %s “%s” with %i', async (path, name, status) => {
    expect((await curator.post(path, { name })).status).toBe(status);
  });
});

describeInBrowser('the categories page', () => {
  it('lets a curator add a term and remove it', async () => {
    const browser = await launchBrowser();
    try {
      const page = await signIn(browser, app, curator);
      await page.goto('/categories');
      await page.getByRole('link', { name: 'Invertebrates' }).click();
      await page.getByLabel('New category').fill('Wing <b>shape');
      await page.getByRole('button', { name: 'Add' }).click();
      await page.getByText('“Wing <b>shape” was added.').waitFor();
      await expectAccessible(page);
      page.on('dialog', (dialog) => void dialog.accept());
      await page.getByRole('button', { name: 'Remove Wing <b>shape' }).click();
      await page.getByText('was taken off the list').waitFor();
      expect(await page.getByRole('listitem').filter({ hasText: 'Wing' }).count()).toBe(0);
    } finally {
      await browser.close();
    }
  });
});
