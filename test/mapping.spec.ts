import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { madeUpCross } from '../modules/mapping/cross.fixture.js';
import { tarballOf } from './support/archives.js';
import { checkReplies } from './support/described-replies.js';
import { type Client, type Greenroom, startGreenroom } from './support/greenroom.js';
import { describeWith, requireProgram } from './support/programs.js';
import { act, promote, takeSuggestions, tidyRows, upload } from './support/submissions.js';

checkReplies();

const cross = madeUpCross();

describeWith(['gemma'], 'mapping through the API', () => {
  const folder = mkdtempSync(join(tmpdir(), 'greenroom-mapping-'));
  const program = join(folder, 'gemma');
  /** The real GEMMA, after `first` has run. */
  const installGemma = (first = '') =>
    writeFileSync(program, `#!/bin/sh\n${first}\nexec ${requireProgram('gemma')} "$@"\n`, { mode: 0o755 });

  let app: Greenroom;
  let submitter: Client;
  let tarball: { token: string; submission: number };
  beforeAll(async () => {
    installGemma();
    writeFileSync(join(folder, 'BXD.geno'), cross.dotGeno);
    app = await startGreenroom({ env: { GREENROOM_GENOTYPE_DIR: folder, GREENROOM_GEMMA: program } });
    submitter = await app.as('submitter');
    const files = {
      'metadata.json': '{"cross": "BXD"}',
      'pheno.csv': cross.pheno.replace('BXD1,', 'BXD01,'),
    };
    const form = new FormData();
    form.append('file', new Blob([await tarballOf(files)]), 'upload.tar.gz');
    tarball = (await submitter.post('/api/metadata/upload', form)).body;
  });
  afterAll(async () => {
    await app.stop();
    rmSync(folder, { recursive: true, force: true });
  });

  const start = (query = '') => submitter.get(`/api/gemma/lmm2/${tarball.token}${query}`);
  const fetchResult = (file: string) =>
    submitter.get(`/api/gemma/lmm2/loco/${tarball.token}/results.${file}`);
  async function finish(query = '') {
    for (;;) {
      const { body } = await start(query);
      if (body.status !== 0 || body.state === 'succeeded') return body;
      await setTimeout(100);
    }
  }

  it('maps the first trait once, and again when a fix has made the results stale', async () => {
    const first = await finish();
    expect(first).toMatchObject({
      status: 0,
      samples: 47,
      markers: 36,
      leftOut: [{ reason: 'spelling', samples: ['BXD01'] }],
    });
    expect((await start('?trait=WEIGHT&maf=0.01')).body.job).toEqual(first.job);
    const { text } = await fetchResult('assoc.txt');
    const rows = tidyRows(text).sort((a, b) => Number(a.p_lrt) - Number(b.p_lrt));
    expect([rows.length, rows[0]]).toMatchObject([36, { chr: '2', rs: 'm2_6', ps: '30000000' }]);
    expect((await fetchResult('log.txt')).text).toMatch(
      /the server’s BXD.geno.*“BXD01” for “BXD1”.*GEMMA Version/s,
    );

    await act(submitter, { id: tarball.submission }, 'fixes', {
      fixes: [{ type: 'rename-sample', from: 'BXD01', to: 'BXD1' }],
    });
    expect(await fetchResult('assoc.txt')).toMatchObject({
      status: 409,
      body: { status: 128, error: expect.stringContaining('stale') },
    });
    expect((await fetchResult('assoc.txt?stale=true')).text).toBe(text);
    expect(await finish()).toMatchObject({ samples: 48, leftOut: [], revision: first.revision + 1 });

    writeFileSync(join(folder, 'BXD.geno'), `# Revised\n${cross.dotGeno}`);
    expect((await fetchResult('assoc.txt')).status).toBe(409);
  });

  it.each([
    ['?trait=legs', '“legs” is 4 in all'],
    ['?trait=tail', 'no such trait'],
    ['?covariates=age,sex', '“sex” is neither a trait nor a sample attribute'],
    ['?maf=0.7', 'from 0 to 0.5'],
  ])('answers %s plainly', async (query, message) => {
    expect(await finish(query)).toEqual({ status: 128, error: expect.stringContaining(message) });
  });

  it('says how to install GEMMA, and keeps the log of a failure until asked to retry', async () => {
    rmSync(program);
    expect((await start('?trait=age')).body.error).toContain('apt install gemma');
    installGemma('echo out of luck; exit 3');
    const { job } = (await start('?trait=age')).body;
    expect(await submitter.waitForJob(job.id)).toMatchObject({
      state: 'failed',
      error: expect.stringContaining('status 3'),
    });
    expect((await fetchResult('log.txt?trait=age')).text).toContain('out of luck');
    installGemma();
    expect((await start('?trait=age')).body.status).toBe(128);
    await start('?trait=age&retry=true');
    expect((await finish('?trait=age')).state).toBe('succeeded');
  });

  it('lets edits and other jobs pass mappings that are under way', async () => {
    const gate = join(folder, 'gate');
    installGemma(`while [ ! -e ${gate} ]; do sleep 0.1; done`);
    const jobs = [(await start('?maf=0.02')).body.job, (await start('?maf=0.03')).body.job];
    while ((await submitter.get(`/api/v1/jobs/${jobs[0].id}`)).body.activity !== 'Reading the genotypes')
      await setTimeout(100);
    expect((await upload(submitter)).state).toBe('draft');
    await act(submitter, { id: tarball.submission }, 'fixes', {
      fixes: [{ type: 'set-value', trait: 'age', sample: 'BXD2', value: 1 }],
    });
    writeFileSync(gate, '');
    const [running, waiting] = await Promise.all(jobs.map(({ id }) => submitter.waitForJob(id)));
    expect([running.state, waiting.error]).toEqual([
      'succeeded',
      expect.stringContaining('changed before this mapping began'),
    ]);
  });

  it('takes promoted genotypes by default or by identifier, only for those who may see them', async () => {
    const [owner, curator] = [await app.as('owner@example.org'), await app.as('curator')];
    const place = { species: 'mouse', population: 'Secret' };
    const genotypes = await upload(
      owner,
      { 'lines.geno': cross.dotGeno },
      { ...place, kind: 'genotypes', confidential: 'true' },
    );
    await takeSuggestions(owner, genotypes);
    await promote(owner, curator, genotypes);
    const named = {
      'pheno.csv': cross.pheno,
      'control.yaml': 'pheno: pheno.csv\ngeno: mouse/Secret/SecretGeno\n',
    };

    for (const { id } of [
      await upload(submitter, { 'pheno.csv': cross.pheno }, place),
      await upload(submitter, named),
    ]) {
      const path = `/api/v1/submissions/${id}/mappings`;
      const run = (await curator.post(path, { covariates: ['age'] })).body;
      await curator.waitForJob(run.job.id);
      expect((await curator.get(`${path}/${run.id}`)).body).toMatchObject({
        genotypes: 'mouse/Secret/SecretGeno',
        result: { samples: 48, peaks: [{ chr: '1' }, { name: 'm2_6', bp: 30e6 }, { chr: 'X' }] },
      });
      expect((await submitter.post(path, { covariates: ['age'] })).status).toBe(409);
      for (const hidden of [
        `${path}/${run.id}`,
        `${path}/${run.id}/results.assoc.txt`,
        `/api/v1/jobs/${run.job.id}`,
      ]) {
        expect((await submitter.get(hidden)).status).toBe(404);
      }
    }
  });
});
