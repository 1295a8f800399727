import { afterAll, beforeAll, expect, it } from '@jest/globals';
import type { Browser, Page } from 'playwright-core';
import { describeInBrowser, expectAccessible, launchBrowser, signIn } from '../support/browser.js';
import { type Client, type Greenroom, startGreenroom } from '../support/greenroom.js';
import { act, promote, tidyRows, upload } from '../support/submissions.js';

const TITLE = '<i>Second</i> study';
const TAIL = '<i>tail</i>';
const FILE = '<i>pheno.csv';
const TARGET = { species: 'mouse', population: 'RoundCross' };

const WEIGHTS = [21.5, 19, 23.25, 20, 22.5, 18.75, 24, 20.5, 21, 19.5, 22, 23];
const rows = (tail: (at: number) => string) =>
  WEIGHTS.map((weight, at) => `R${at + 1},${weight}${tail(at)}\n`).join('');

const EARLIER = {
  'control.yaml': 'pheno: pheno.csv\nphenocovar: traits.csv\n',
  'pheno.csv': `id,mass\n${rows(() => '')}`,
  'traits.csv': 'id,description,units\nmass,Morphology: <i>Body</i> mass [g],g\n',
};
const FILES = {
  'control.json': JSON.stringify({ pheno: FILE, phenocovar: 'traits.csv' }),
  [FILE]: `id,weight,${TAIL}\n${rows((at) => `,${at === 2 ? 950 : 8 + at / 8}`)}`,
  'traits.csv': `id,description,units\nweight,Morphology: Body weight [g],g\n${TAIL},Morphology: <i>Tail</i> length [cm],cm\n`,
};

const textOf = (page: Page, selector = 'main') => page.locator(selector).innerText();

async function go(page: Page, role: 'button' | 'link', name: string) {
  await Promise.all([page.waitForEvent('load'), page.getByRole(role, { name, exact: true }).click()]);
}

/** No page has an <i> of its own, so one could only have come from a person's text. */
async function expectSound(page: Page) {
  expect(await page.locator('i').count()).toBe(0);
  await expectAccessible(page);
}

describeInBrowser('a full round of review', () => {
  let app: Greenroom;
  let browser: Browser;
  let submitter: Client, curator: Client;
  let author: Page, review: Page;
  let path: string;
  let earlier: { id: number };

  beforeAll(async () => {
    [app, browser] = await Promise.all([startGreenroom(), launchBrowser()]);
    [submitter, curator] = [await app.as('submitter'), await app.as('curator')];
    earlier = await upload(submitter, EARLIER, TARGET);
    await promote(submitter, curator, earlier);
    const draft = await upload(submitter, FILES, {
      ...TARGET,
      title: TITLE,
      description: 'Weighed <i>twice</i>',
    });
    await act(submitter, draft, 'fixes', {
      fixes: [{ type: 'set-value', trait: TAIL, sample: 'R1', value: 8.5 }],
    });
    path = `/submissions/${draft.id}`;
    [author, review] = await Promise.all([signIn(browser, app, submitter), signIn(browser, app, curator)]);
  });
  afterAll(() => Promise.all([browser.close(), app.stop()]));

  // Each test goes on from the one before.
  it('takes a curator from the queue to one page with the fixes and the overlap', async () => {
    await author.goto(path);
    await go(author, 'button', 'Submit for review');
    await review.goto('/review');
    expect(await textOf(review, '.queue-group.new')).toContain(TITLE);
    await expectSound(review);
    await go(review, 'button', 'Claim');
    await review.locator('#overlap table').waitFor();
    expect(await textOf(review, '#overlap tbody')).toMatch(
      /weight.*<i>Body<\/i> mass.*The same values in 12 samples/s,
    );
    expect(await textOf(review, '#verdict')).toContain('2 traits, 24 values, 12 samples, to be public.');
    expect(await textOf(review, '#verdict')).toContain('Weighed <i>twice</i>');
    expect(await textOf(review, '#fixes tbody')).toBe(`${TAIL}, R1\t8\t8.5\t${FILE}, line 2, column 3`);
    await expectSound(review);
  });

  it('keeps a half-written reason while the curator comments and suggests a fix', async () => {
    await review.getByLabel('Reason').fill('Please check <i>R3</i>.');
    await review.getByLabel('Your comment').fill('Thank you for <i>this</i>.');
    await go(review, 'button', 'Comment');
    await go(review, 'link', 'Start a thread on a trait, sample or cell');
    // A comment that was typed before its place is found would be lost, or go to the wrong place.
    expect(await review.getByLabel('Your comment').count()).toBe(0);
    await review.getByLabel('Trait').fill(TAIL);
    await review.getByLabel('Sample').fill('R3');
    await go(review, 'button', 'Continue');
    await review.getByLabel('Your comment').fill('A <i>slipped</i> point?');
    await review.getByLabel('New value').fill('9.5');
    await expectSound(review);
    await go(review, 'button', 'Comment');
    await review.goto(`${path}/review`);
    expect(await textOf(review, '#verdict')).toContain('2 unresolved threads');
    await go(review, 'button', 'Request changes');

    await author.goto(`${path}/conversation`);
    for (const text of ['Please check <i>R3</i>.', 'Thank you for <i>this</i>.', 'A <i>slipped</i> point?'])
      expect(await textOf(author, '.timeline')).toContain(text);
    await expectSound(author);
  });

  it('shows the curator the accepted fix when the submission comes back', async () => {
    await go(author, 'button', 'Accept the fix');
    await go(author, 'button', 'Submit for review');
    await review.goto('/review?assignee=me');
    expect(await textOf(review, '.queue-group.resubmitted')).toContain(TITLE);
    await go(review, 'link', TITLE);
    await review.reload();
    const changes = await textOf(review, '#changes');
    expect(changes).toContain('when you requested changes');
    expect(changes).toContain(`${TAIL}: values`);
    expect(changes).not.toContain('weight');
    expect(await review.getByLabel('Reason').inputValue()).toBe('');
    await expectSound(review);
    await Promise.all([review.waitForEvent('load'), review.locator('#changes li a').click()]);
    expect(await textOf(review, 'tbody')).toBe(`${TAIL}, R3\t950\t9.5\t${FILE}, line 4, column 3`);
    await expectSound(review);
  });

  it('promotes it once its visibility is confirmed, and retracts it', async () => {
    const promoted = async () =>
      tidyRows(
        (await curator.get('/api/v1/species/mouse/populations/RoundCross/phenotypes/export?format=tidy'))
          .text,
      );
    // The search for overlap is remembered, and must still follow each promotion and retraction.
    const overlapping = async () =>
      (await curator.get(`/api/v1/submissions/${earlier.id}/overlap`)).body.matches;
    expect(await overlapping()).toEqual([]);
    await go(review, 'link', 'Back to the review');
    await review.getByLabel('This data is to be public').check();
    await go(review, 'button', 'Approve');
    await review.waitForURL(/\/promoted$/);
    await expectSound(review);
    expect(await promoted()).toContainEqual(
      expect.objectContaining({ trait: TAIL, sample: 'R3', value: '9.5' }),
    );

    expect(await overlapping()).toContainEqual(expect.objectContaining({ trait: 'mass', identical: true }));

    await review.goto(`${path}/review`);
    await expectSound(review);
    await go(review, 'link', 'Retract it…');
    await review.getByLabel('Reason').fill('The <i>ruler</i> was bent.');
    await expectSound(review);
    await go(review, 'button', 'Retract');
    await review.locator('.submission-target .retracted').waitFor();
    expect(await textOf(review)).toContain('The <i>ruler</i> was bent.');
    await expectSound(review);
    expect(new Set((await promoted()).map(({ trait }) => trait))).toEqual(new Set(['mass']));
    expect(await overlapping()).toEqual([]);
  });
});
