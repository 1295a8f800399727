import { readFile } from 'node:fs/promises';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import type { Browser } from 'playwright-core';
import { madeUpCross } from '../../modules/mapping/cross.fixture.js';
import { describeInBrowser, expectAccessible, launchBrowser, signIn } from '../support/browser.js';
import { type Greenroom, startGreenroom } from '../support/greenroom.js';
import { describeWith } from '../support/programs.js';
import { describeWithPublicData, publicData } from '../support/public-data.js';
import { act, type Files, upload } from '../support/submissions.js';

describeWith(['gemma'], 'mapping', () => {
  describeInBrowser('on a trait’s page', () => {
    let app: Greenroom;
    let browser: Browser;
    beforeAll(async () => {
      [app, browser] = await Promise.all([startGreenroom(), launchBrowser()]);
    });
    afterAll(() => Promise.all([browser.close(), app.stop()]));

    async function asAnalyst(files: Files, trait: string) {
      const submitter = await app.as('submitter');
      const submission = await upload(submitter, files);
      await submitter.patch(`/api/v1/submissions/${submission.id}/sharing`, { openToAnalysts: true });
      const page = await signIn(browser, app, await app.as('analyst'));
      await page.goto(`/submissions/${submission.id}/trait?name=${trait}`);
      const panel = page.getByRole('region', { name: 'Mapping', exact: true });
      const map = async () => {
        await panel.getByRole('button', { name: 'Map', exact: true }).click();
        await panel.locator('.manhattan circle').first().waitFor({ timeout: 120_000 });
      };
      return { submitter, submission, page, panel, map };
    }

    it('takes covariates, reports samples left out, and marks the result stale after a change', async () => {
      const { pheno, covar, dotGeno } = madeUpCross();
      const files = {
        'control.yaml': 'pheno: pheno.csv\ncovar: covar.csv\ngeno: lines.geno\n',
        'pheno.csv': pheno.replace('BXD1,', 'BXD01,'),
        'covar.csv': covar,
        'lines.geno': dotGeno.replace('m2_6', '<i>m2_6</i>'),
      };
      const { submitter, submission, page, panel, map } = await asAnalyst(files, 'weight');
      await panel.getByText('Covariates and cut-off').click();
      await panel.getByLabel('diet').check();
      const otherTraits = panel.getByLabel('Other traits as covariates');
      await otherTraits.fill('aeg');
      await panel.getByRole('button', { name: 'Map', exact: true }).click();
      expect(await panel.getByRole('alert').innerText()).toContain('“aeg” is neither a trait');
      expect(await otherTraits.inputValue()).toBe('aeg');
      expect(await page.getByText('Not curated').count()).toBe(1);
      await otherTraits.fill('age');
      await map();
      expect(await panel.innerText()).toMatch(
        /36 markers tested in 47 samples.*covariates: diet, age.*“BXD01” for “BXD1”/s,
      );
      expect(
        await panel.getByRole('region', { name: 'Top markers' }).getByRole('rowheader').first().innerText(),
      ).toBe('<i>m2_6</i>');

      await act(submitter, submission, 'fixes', {
        fixes: [{ type: 'set-value', trait: 'weight', sample: 'BXD2', value: 30 }],
      });
      await page.reload();
      expect(await panel.innerText()).toContain('Stale.');
      await expectAccessible(page);
    });

    describeWithPublicData('of the BXD family', () => {
      it('gives a Manhattan plot, the top markers and the downloads', async () => {
        const { page, panel, map } = await asAnalyst(
          { 'bxd.zip': await readFile(publicData('bxd.zip')) },
          '10002',
        );
        await map();
        expect(await panel.locator('.manhattan circle').count()).toBeGreaterThan(1000);
        const [download] = await Promise.all([
          page.waitForEvent('download'),
          panel.getByRole('link', { name: 'Download all results' }).click(),
        ]);
        const [, ...rows] = (await readFile(await download.path(), 'utf8'))
          .trim()
          .split('\n')
          .map((row) => row.split('\t'));
        expect(new Set(rows.map(([chr]) => chr)).size).toBe(20);
        const [best] = rows.sort((a, b) => Number(a.at(-1)) - Number(b.at(-1)));
        expect(
          await panel.getByRole('region', { name: 'Top markers' }).getByRole('rowheader').first().innerText(),
        ).toBe(best![1]);
      });
    });
  });
});
