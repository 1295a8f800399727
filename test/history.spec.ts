import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { describeInBrowser, expectAccessible, launchBrowser, signIn } from './support/browser.js';
import { checkReplies } from './support/described-replies.js';
import { type Client, type Greenroom, startGreenroom } from './support/greenroom.js';
import { act, CLEAN_FILES, formOf, settled, tidyRows, upload } from './support/submissions.js';

checkReplies();

let app: Greenroom;
let submitter: Client;
beforeAll(async () => {
  app = await startGreenroom();
  submitter = await app.as('submitter');
});
afterAll(() => app.stop());

const api = ({ id }: { id: number }, path = '') => `/api/v1/submissions/${id}${path}`;
const setValue = (sample: string, value: number) => ({ type: 'set-value', trait: 'weight', sample, value });
const exported = async (submission: { id: number }) => (await submitter.get(api(submission, '/export'))).text;

describe('a preview', () => {
  it('says what a small step would do, or why it cannot, and changes nothing', async () => {
    const submission = await upload(submitter);
    const before = await exported(submission);
    const preview = (fix: object, revision = submission.revision) =>
      submitter.post(api(submission, '/fixes/preview'), { revision, fixes: [fix] });

    expect(
      (await preview({ type: 'transform-traits', traits: ['weight'], operation: 'scale', by: 0.1 })).body,
    ).toMatchObject({
      description: 'Multiply trait “weight” by 0.1',
      changes: { count: 2, examples: [{ sample: 'S1', before: 21.5, after: 2.15 }, { after: 1.9125 }] },
      notes: [expect.stringContaining('units')],
    });
    expect(await preview({ type: 'transform-traits', traits: ['length'], operation: 'log2' })).toMatchObject({
      status: 400,
      body: { places: [{ file: 'pheno.csv', line: 2, column: 3, value: 0 }] },
    });
    expect((await preview({ type: 'read-as', file: 'pheno.csv', transposed: true })).body.notes).toEqual([
      expect.stringContaining('read again'),
    ]);
    expect((await preview(setValue('S1', 1), 0)).status).toBe(409);
    expect([await exported(submission), (await submitter.get(api(submission))).body.revision]).toEqual([
      before,
      submission.revision,
    ]);
  });

  it('counts a step that is large enough to be a job exactly as the job then does', async () => {
    const traits = Array.from({ length: 3000 }, (_, at) => at);
    const pheno = `id,${traits.map((at) => `t${at}`).join()}\nS1,${traits.map((at) => (at % 3 === 0 ? -9 : at)).join()}\nS2,${traits.join()}\n`;
    const submission = await upload(submitter, { 'pheno.csv': pheno });
    const post = (path: string, fix: object) =>
      submitter.post(api(submission, path), { revision: submission.revision, fixes: [fix] });
    const sentinel = { type: 'map-number', from: -9, to: null };

    const [preview, refused] = await Promise.all([
      post('/fixes/preview', sentinel),
      post('/fixes/preview', { type: 'merge-samples', from: 'S1', into: 'S2' }),
    ]);
    expect([preview.body.changes.count, refused.status, refused.body.count]).toEqual([1000, 400, 1000]);
    const applied = await post('/fixes', sentinel);
    expect(applied.status).toBe(202);
    await settled(submitter, applied);
    expect((await submitter.get(api(submission, '/history'))).body.steps[0].changes).toEqual(
      preview.body.changes,
    );
  });
});

describe('the history', () => {
  it('is paged, and its log can be applied to another submission', async () => {
    const [first, second] = [await upload(submitter), await upload(submitter)];
    for (let value = 1; value <= 21; value++)
      await act(submitter, first, 'fixes', { fixes: [setValue('S1', value)] });
    await act(submitter, first, 'fixes', {
      fixes: [{ type: 'read-as', file: 'phenocovar.csv', role: 'ignore' }],
    });
    expect((await submitter.get(api(first, '/history?page=2'))).body).toMatchObject({
      steps: [{ id: 2, author: { id: submitter.id } }, { id: 1 }],
      total: 22,
      undo: { id: 22 },
    });
    const pages = [];
    for (const page of [1, 2, 3]) pages.push((await submitter.get(api(first, `/history?page=${page}`))).body);
    expect(pages.map(({ steps, next }) => [steps.length, next])).toEqual([
      [20, 2],
      [2, undefined],
      [0, undefined],
    ]);

    const log = (await submitter.get(api(first, '/fix-log'))).text;
    expect(log).not.toContain(submitter.email);
    const send = (text: string) =>
      submitter.post(api(second, '/fix-log'), formOf({ revision: second.revision }, { 'fixes.json': text }));
    expect((await send(log.slice(0, -20))).status).toBe(400);
    const { errors } = await settled(submitter, await send(log));
    expect([await exported(second), errors > 0]).toEqual([await exported(first), true]);
  });
});

describeInBrowser('the history in a browser', () => {
  it('shows a replay, walks back and forth, and takes a sheet and a log', async () => {
    const submission = await upload(submitter);
    await act(submitter, submission, 'fixes', {
      fixes: [setValue('S1', 20), setValue('S2', 30), setValue('S3', 40)],
    });
    const { revision } = await act(submitter, submission, 'fixes', {
      fixes: [{ type: 'transform-traits', traits: ['length'], operation: 'scale', by: 10 }],
    });
    const corrected = String(CLEAN_FILES['pheno.csv']).replace('NA', '30').replace('19.125', '19');
    await settled(
      submitter,
      await submitter.post(api(submission, '/files'), formOf({ revision }, { 'pheno.csv': corrected })),
    );

    const browser = await launchBrowser();
    try {
      const page = await signIn(browser, app, submitter);
      const press = (name: string) => page.getByRole('button', { name }).click();
      await page.goto(`/submissions/${submission.id}/history`);
      await page
        .getByText('4 fixes were replayed: 2 applied, 1 no longer needed and 1 in conflict.')
        .waitFor();
      const log = (await submitter.get(api(submission, '/fix-log'))).text;
      await press('Undo step 2');
      await press('Redo step 2');
      await press('Undo step 2');
      await page.getByText('Undone', { exact: true }).waitFor();
      expect(tidyRows(await exported(submission)).at(-1)).toMatchObject({ trait: 'length', value: '8.5' });
      await page
        .getByLabel('A fix log to apply here')
        .setInputFiles({ name: 'fixes.json', mimeType: 'application/json', buffer: Buffer.from(log) });
      await press('Apply the fix log');
      await page.getByText('Undone and discarded').waitFor();
      expect(tidyRows(await exported(submission)).at(-1)).toMatchObject({ value: '85' });
      await expectAccessible(page);
      await page.getByRole('link', { name: /^Set the value/ }).click();
      await page.getByText('now have 19 there, where they had 19.125').waitFor();

      await page.goto(`/submissions/${submission.id}/sheet`);
      const sheet = `${(await submitter.get(api(submission, '/sheet'))).text.replace(',cm,', ',<b>mm</b>,')}2-Sep,,,\r\n`;
      await page
        .getByLabel('The filled-in sheet')
        .setInputFiles({ name: 'traits.csv', mimeType: 'text/csv', buffer: Buffer.from(sheet) });
      await press('Preview the changes');
      await page.getByText('turned this name into a date').waitFor();
      await expectAccessible(page);
      await press('Apply 1 change');
      await page.getByText('The sheet is applied').waitFor();
      expect((await submitter.get(api(submission, '/history'))).body.steps[0]).toMatchObject({
        description: 'Take the traits’ units from “traits.csv”',
        changes: { examples: [{ trait: 'length', before: 'cm', after: '<b>mm</b>' }] },
      });
    } finally {
      await browser.close();
    }
  });
});
