import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { checkReplies } from './support/described-replies.js';
import { type Client, describeOnEachBackend, type Greenroom, startGreenroom } from './support/greenroom.js';
import { act, CLEAN_FILES, formOf, settled, upload } from './support/submissions.js';

checkReplies();

const setValue = (trait: string, sample: string, value: number) => ({
  fixes: [{ type: 'set-value', trait, sample, value }],
});

describeOnEachBackend('review', (backend) => {
  let app: Greenroom;
  let submitter: Client, curator: Client, colleague: Client;
  let first: { id: number; revision: number }, second: typeof first;

  const at = ({ id }: typeof first, path: string) => `/api/v1/submissions/${id}/${path}`;
  const queue = async (query = '') => (await curator.get(`/api/v1/queue${query}`)).body.submissions;
  const ids = async (query: string) => (await queue(query)).map(({ id }: typeof first) => id);
  const reviewOf = async (who: Client, query = '') => (await who.get(at(second, `review${query}`))).body;

  beforeAll(async () => {
    app = await startGreenroom({ backend });
    [submitter, curator] = [await app.as('submitter'), await app.as('curator')];
    colleague = await app.as('colleague@example.org', 'curator');
    [first, second] = await Promise.all([
      upload(submitter, CLEAN_FILES, { species: 'Mouse', population: 'One' }),
      upload(submitter, CLEAN_FILES, { species: 'mouse', population: 'Two', confidential: 'true' }),
    ]);
    await act(submitter, second, 'fixes', setValue('weight', 'S3', 19));
    first = await act(submitter, first, 'submit');
    second = await act(submitter, second, 'submit');
  });
  afterAll(() => app.stop());

  // Each test goes on from the one before.
  it('lets one curator claim a submission, and tells the one it is handed to', async () => {
    const claims = await Promise.all([curator, colleague].map((who) => who.post(at(first, 'claim'), {})));
    expect(claims.map(({ status }) => status).sort()).toEqual([200, 409]);
    await curator.post(at(first, 'assign'), { assignee: null });
    await curator.post(at(first, 'assign'), { assignee: 'Colleague@example.org' });
    expect((await colleague.get('/api/v1/notifications')).text).toContain('asked you to review');
    expect((await submitter.get(`/submissions/${first.id}/conversation`)).text).toContain(
      'assigned it to colleague@example.org',
    );
    expect((await curator.post(at(first, 'assign'), { assignee: submitter.email })).status).toBe(400);
  });

  it('filters the queue, taking a species in any letter case', async () => {
    expect(await ids('?species=MOUSE&kind=phenotypes&state=&round=first')).toEqual([first.id, second.id]);
    expect(await ids(`?assignee=${colleague.email}`)).toEqual([first.id]);
    expect(await ids('?assignee=nobody')).toEqual([second.id]);
    for (const query of ['assignee=me', 'species=rat', 'kind=cross', 'state=promoted', 'round=later'])
      expect(await ids(`?${query}`)).toEqual([]);
    expect((await curator.get('/api/v1/queue?state=lost')).status).toBe(400);
  });

  it('shows what changed since this curator last looked, however often they reload', async () => {
    expect((await reviewOf(colleague)).changes).toBeUndefined();
    await act(curator, second, 'request-changes', { reason: 'Is S3 right?' });
    await act(submitter, second, 'undo');
    await act(submitter, second, 'fixes', setValue('length', 'S2', 9));
    second = await act(submitter, second, 'submit');
    await reviewOf(curator);
    const { changes } = await reviewOf(curator);
    expect(changes).toMatchObject({
      since: { round: 1, seen: true, decision: 'request-changes' },
      steps: { examples: [{ id: 2 }] },
      undone: { examples: [{ id: 1 }] },
      data: [{ subject: 'trait', changed: { examples: [{ name: 'weight' }, { name: 'length' }] } }],
    });
    expect(await queue()).toMatchObject([
      { id: second.id, group: 'resubmitted' },
      { id: first.id, group: 'new' },
    ]);

    await act(submitter, second, 'withdraw');
    second = await act(submitter, second, 'submit');
    expect((await reviewOf(curator)).changes).toMatchObject({ since: { round: 2 }, identical: true });
    expect((await reviewOf(colleague)).changes).toMatchObject({
      since: { round: 1, decision: null },
      identical: false,
    });
    expect((await reviewOf(curator, '?since=1')).changes.data).toEqual(changes.data);
    expect((await curator.get(at(second, 'review?since=3'))).status).toBe(400);
  });

  it('keeps the reason of a stale decision, and says what happened', async () => {
    const { status, text } = await curator.submit(`/submissions/${second.id}/reject`, {
      revision: '1',
      reason: 'A <long> thought',
    });
    expect(status).toBe(409);
    expect(text).toContain('submitter@example.org changed it and submitted it again');
    expect(text).toContain('A &lt;long&gt; thought</textarea>');
  });

  it('has the visibility confirmed: always on the page, and in the API if it is given', async () => {
    const { revision } = second;
    const refused = await curator.post(at(second, 'approve'), {
      revision,
      confirmNew: true,
      confidential: false,
    });
    expect(refused.body).toMatchObject({ status: 409, confidential: true });
    const posted = await curator.submit(`/submissions/${second.id}/approve`, {
      revision: String(revision),
      confirmNew: 'on',
    });
    expect([posted.status, posted.text.includes('chose to make this data confidential')]).toEqual([
      409,
      true,
    ]);
  });

  if (backend === 'mariadb') return;

  describe('with jobs', () => {
    it('warns of a clash before the approval, and puts the failed promotion first in the queue', async () => {
      await act(curator, second, 'approve', { confirmNew: true, confidential: true });
      expect((await curator.get(at(first, 'review'))).body.verdict).toMatchObject({
        tone: 'error',
        headline: 'The promotion would fail',
      });
      expect((await curator.get(`/submissions/${first.id}/review`)).text).toContain('an approval would fail');
      await expect(act(curator, first, 'approve', { confirmNew: true })).rejects.toThrow(
        'another population',
      );
      expect(await queue()).toMatchObject([{ id: first.id, group: 'failed' }]);
      expect((await curator.get('/review')).text).toContain('another population now has');
    });

    it('compares a large re-upload in a job, and bars a curator who edited it from approving', async () => {
      const names = Array.from({ length: 2000 }, (_, trait) => `t${trait}`);
      const pheno = (traits: string[], last: number) =>
        `id,${traits.join()}\nR1,${traits.map(() => 1).join()}\nR2,${traits.map((name) => (name === 't7' ? last : 2)).join()}\n`;
      const phenocovar = (traits: string[]) =>
        `id,description,units\n${traits.map((name) => `${name},Morphology: Length ${name} [cm],cm\n`).join('')}`;
      second = await upload(submitter, {
        ...CLEAN_FILES,
        'pheno.csv': pheno(names, 2),
        'phenocovar.csv': phenocovar(names),
      });
      await act(submitter, second, 'submit');
      const { revision } = await act(curator, second, 'request-changes', { reason: 'Drop t0.' });

      await submitter.post(at(second, 'collaborators'), { email: colleague.email, access: 'edit' });
      const later = [...names.slice(1).reverse(), 'tail'];
      const files = formOf(
        { revision },
        { 'pheno.csv': pheno(later, 3), 'phenocovar.csv': phenocovar(later) },
      );
      await settled(colleague, await colleague.post(at(second, 'files'), files));
      second = await act(submitter, second, 'submit');
      const body = { revision: second.revision, confirmNew: true };
      expect((await colleague.post(at(second, 'approve'), body)).status).toBe(403);
      expect((await colleague.post(at(second, 'claim'), {})).status).toBe(400);

      let { changes } = await reviewOf(curator);
      while (changes.data === 'pending') {
        await sleep(200);
        ({ changes } = await reviewOf(curator));
      }
      expect(changes.files.map(({ change }: any) => change)).toEqual([
        'added',
        'added',
        'removed',
        'removed',
      ]);
      expect(changes.data).toEqual([
        {
          subject: 'trait',
          added: { count: 1, examples: ['tail'] },
          removed: { count: 1, examples: ['t0'] },
          changed: { count: 1, examples: [{ name: 't7', layers: ['value'], fields: [] }] },
          unchanged: 1998,
        },
      ]);
    });
  });
});
