import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { type Client, describeOnEachBackend, type Greenroom, startGreenroom } from '../support/greenroom.js';
import { act, tidyRows, upload } from '../support/submissions.js';
import { MainDatabase } from './main-database.js';

describeOnEachBackend('the promotion job', (backend) => {
  let app: Greenroom;
  let submitter: Client;
  let curator: Client;
  beforeAll(async () => {
    app = await startGreenroom({ backend });
    [submitter, curator] = [await app.as('submitter'), await app.as('curator')];
  });
  afterAll(() => app.stop());

  const inReview = async (species: string) =>
    act(submitter, await upload(submitter, undefined, { species, population: 'F2' }), 'submit');

  it('promotes an approved submission, and then shows its full identifiers', async () => {
    const submission = await inReview('mouse');
    const page = `/submissions/${submission.id}/promoted`;
    expect((await submitter.get(page)).status).toBe(409);

    expect(await act(curator, submission, 'approve', { confirmNew: true })).toMatchObject({
      state: 'promoted',
    });
    expect((await submitter.get(page)).text).toContain('mouse/F2/F2Publish/10002');
    expect((await submitter.get('/data')).text).toContain('2 phenotypes · 3 samples');
    const { text } = await submitter.get(
      '/api/v1/species/mouse/populations/F2/phenotypes/export?format=tidy',
    );
    expect(tidyRows(text).map(({ value }) => value)).toEqual(['21.5', '19.125', '0', '9.25', '8.5']);
  });

  it('goes back to review with nothing added when it fails, and can be approved again', async () => {
    const submission = await inReview('rat');
    const main = new MainDatabase();
    await main.open({ env: app.env });
    await main.change('ALTER TABLE PublishData RENAME TO Elsewhere');
    const approve = () => act(curator, submission, 'approve', { confirmNew: true });

    await expect(approve()).rejects.toThrow('The job failed');
    const { body } = await submitter.get(`/api/v1/submissions/${submission.id}`);
    expect(body).toMatchObject({ state: 'in-review', reason: expect.any(String) });
    expect((await submitter.get('/api/v1/species/rat/populations')).body.populations).toEqual([]);

    await main.change('ALTER TABLE Elsewhere RENAME TO PublishData');
    await main.close();
    expect(await approve()).toMatchObject({ state: 'promoted' });
  });
});
