import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { Open } from 'unzipper';
import { type Client, describeOnEachBackend, type Greenroom, startGreenroom } from './support/greenroom.js';
import { describeWithPublicData, publicData } from './support/public-data.js';
import {
  act,
  CLEAN_FILES,
  formOf,
  promote,
  reportOf,
  settled,
  takeSuggestions,
  tidyRows,
  upload,
} from './support/submissions.js';

describeOnEachBackend('a submission through the API', (backend) => {
  let app: Greenroom;
  let submitter: Client;
  let curator: Client;
  const at = ({ id }: { id: number }, rest = '') => `/api/v1/submissions/${id}${rest}`;
  const promotedRows = async ({ species, population }: { species: string; population: string }) =>
    tidyRows(
      (
        await curator.get(
          `/api/v1/species/${species}/populations/${population}/phenotypes/export?format=tidy`,
        )
      ).text,
    );

  beforeAll(async () => {
    app = await startGreenroom({ backend });
    [submitter, curator] = [await app.as('submitter'), await app.as('curator')];
  });
  afterAll(() => app.stop());

  it('goes from a faulty upload to promoted data, and writes nothing to the main database before that', async () => {
    const place = { species: 'rat', population: 'HXB' };
    await curator.post('/api/v1/species/rat/populations', { name: 'HXB' });
    await curator.post('/api/v1/species/rat/populations/HXB/samples', {
      samples: [{ name: 'H1' }, { name: 'H2' }],
    });
    const draft = await upload(
      submitter,
      {
        'control.json':
          '{"pheno": "p.csv", "phenose": "se.csv", "phenonum": "n.csv", "phenocovar": "meta.csv"}',
        'p.csv': 'id,weight\nH01,0.1\nH2,n/a\nH3,0\n',
        'se.csv': 'id,weight\nH3,0\nH01,1e-7\n',
        'n.csv': 'id,weight\nH01,12\n',
        'meta.csv': 'id,description\nweight,Body weight\n',
      },
      place,
    );
    expect(draft).toMatchObject({ state: 'draft', errors: 4, counts: { samples: 3, traits: 1, values: 2 } });
    expect((await submitter.post(at(draft, '/submit'), { revision: draft.revision })).status).toBe(409);

    await act(submitter, draft, 'fixes', {
      fixes: [
        { type: 'rename-sample', from: 'H01', to: 'H1' },
        { type: 'set-value', trait: 'weight', sample: 'H2', value: 0.30000000000000004 },
        { type: 'set-trait-field', trait: 'weight', field: 'units', value: 'µg' },
      ],
    });
    expect(await takeSuggestions(submitter, draft)).toBe(1);
    const { revision } = await act(submitter, draft, 'submit');
    expect((await curator.post(at(draft, '/approve'), { revision })).body).toMatchObject({
      status: 409,
      newRecords: [{ names: ['H3'] }],
    });
    expect(await promotedRows(place)).toEqual([]);

    expect(await act(curator, draft, 'approve', { confirmNew: true })).toMatchObject({ state: 'promoted' });
    expect(await promotedRows(place)).toMatchObject([
      { trait: 'weight', sample: 'H1', value: '0.1', se: '1e-7', n: '12' },
      { sample: 'H2', value: '0.30000000000000004', se: '', n: '' },
      { sample: 'H3', value: '0', se: '0', n: '' },
    ]);
  });

  it('lets one of several edits of the same revision win', async () => {
    const draft = await upload(submitter);
    const replies = await Promise.all(
      [1, 2, 3, 4].map((value) =>
        submitter.post(at(draft, '/fixes'), {
          revision: draft.revision,
          fixes: [{ type: 'set-value', trait: 'weight', sample: 'S1', value }],
        }),
      ),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409]);
    const [row] = tidyRows((await submitter.get(at(draft, '/export?format=tidy'))).text);
    expect(Number(row?.value)).toBe(replies.findIndex(({ status }) => status === 200) + 1);
  });

  it('freezes data in review, and refuses a decision on a revision that has been replaced', async () => {
    const seen = await act(submitter, await upload(submitter), 'submit');
    const fixes = [{ type: 'set-value', trait: 'weight', sample: 'S1', value: 1 }];
    const { revision } = seen;
    expect((await submitter.post(at(seen, '/fixes'), { revision, fixes })).status).toBe(409);
    expect((await submitter.post(at(seen, '/files'), formOf({ revision }, CLEAN_FILES))).status).toBe(409);
    expect((await curator.post(at(seen, '/request-changes'), { revision })).status).toBe(400);
    await act(curator, seen, 'request-changes', { reason: 'Check S1.' });

    const replaced = await settled(
      submitter,
      await submitter.post(at(seen, '/files'), formOf({ revision }, CLEAN_FILES)),
    );
    expect(replaced).toMatchObject({
      state: 'changes-requested',
      reason: 'Check S1.',
      revision: revision + 1,
    });
    await act(submitter, seen, 'submit');
    expect((await curator.post(at(seen, '/approve'), { revision, confirmNew: true })).status).toBe(409);
    expect(await act(curator, seen, 'reject', { reason: 'No.' })).toMatchObject({ state: 'rejected' });
    expect((await submitter.post(at(seen, '/withdraw'), { revision: revision + 1 })).status).toBe(409);
  });

  it('does not let a curator approve their own submission', async () => {
    const own = await act(curator, await upload(curator), 'submit');
    expect(
      (await curator.post(at(own, '/approve'), { revision: own.revision, confirmNew: true })).status,
    ).toBe(403);
  });

  it('keeps a corrupt archive as a draft whose file can be replaced', async () => {
    const draft = await upload(submitter, { 'bündle.zip': 'PK\u0003\u0004 and no more' });
    expect((await reportOf(submitter, draft)).issues).toMatchObject([
      { rule: 'archive.unreadable', severity: 'error' },
    ]);
    const form = formOf({ revision: draft.revision, replaceAll: 'true' }, CLEAN_FILES);
    expect(await settled(submitter, await submitter.post(at(draft, '/files'), form))).toMatchObject({
      errors: 0,
    });
    const original = (await submitter.get(at(draft, '/files'))).body.files.at(-1);
    expect(original).toMatchObject({ name: 'bündle.zip', replacedIn: 2 });
    expect((await submitter.get(at(draft, `/files/${original.id}`))).text).toBe('PK\u0003\u0004 and no more');
  });

  it('notices that a curator has added the samples that a draft lacked', async () => {
    const samples = '/api/v1/species/barley/populations/SxM/samples';
    await curator.post('/api/v1/species/barley/populations', { name: 'SxM' });
    await curator.post(samples, { samples: [{ name: 'S1' }] });
    const draft = await upload(submitter, CLEAN_FILES, { species: 'barley', population: 'SxM' });
    await curator.post(samples, { samples: [{ name: 'S2' }, { name: 'S3' }] });
    expect([draft.errors, (await submitter.get(at(draft))).body.errors]).toEqual([2, 0]);
  });

  it.each([
    [formOf({ title: 'T', species: 'mouse', population: 'BXD' }), /No file came/],
    [formOf({ title: 'T', population: 'BXD' }, CLEAN_FILES), /species is required/],
    [
      formOf({ title: 'T', species: 'mouse', population: 'BXD', kind: 'soup' }, CLEAN_FILES),
      /kind must be one of/,
    ],
    [{ title: 'T' }, /multipart/],
  ])('says what is wrong with a malformed upload (%#)', async (body, message) => {
    expect((await submitter.post('/api/v1/submissions', body)).body).toMatchObject({
      status: 400,
      detail: expect.stringMatching(message),
    });
  });

  describeWithPublicData('with the BXD bundle', () => {
    it('promotes all 212,415 values exactly', async () => {
      const place = { species: 'mouse', population: 'BXD' };
      const draft = await upload(submitter, { 'bxd.zip': readFileSync(publicData('bxd.zip')) }, place);
      expect(await takeSuggestions(submitter, draft)).toBeLessThanOrEqual(5);
      await promote(submitter, curator, draft);

      const promoted = (await promotedRows(place)).map(
        ({ trait, sample, value }) => `${trait} ${sample} ${Number(value)}`,
      );
      expect(promoted).toHaveLength(212_415);
      expect(promoted.sort().join() === (await valuesInBxdFile()).sort().join()).toBe(true);
    });
  });
});

/** Read without any of Greenroom's readers. */
async function valuesInBxdFile() {
  const { files } = await Open.file(publicData('bxd.zip'));
  const text = String(await files.find(({ path }) => path === 'bxd_pheno.csv')!.buffer());
  const [header, ...rows] = text
    .trim()
    .split('\n')
    .filter((line) => !line.startsWith('#'))
    .map((line) => line.split(','));
  return rows.flatMap((row) =>
    row.flatMap((cell, at) => (at === 0 || cell === 'NA' ? [] : `${header![at]} ${row[0]} ${Number(cell)}`)),
  );
}
