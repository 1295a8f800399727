import { execFile } from 'node:child_process';
import { mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import Database from 'better-sqlite3';
import { madeUpCross } from '../modules/mapping/cross.fixture.js';
import { scriptAt } from './docs/manual.js';
import { type Files, tarballOf } from './support/archives.js';
import { checkReplies } from './support/described-replies.js';
import { type Client, type Greenroom, type Http, startGreenroom } from './support/greenroom.js';
import { describeWith } from './support/programs.js';
import { describeWithPublicData, publicData } from './support/public-data.js';
import { formOf, reportOf, settled, tidyRows } from './support/submissions.js';

checkReplies();

const PHENOTYPES = '     weight\nBXD1 5.060\nBXD2 NA\nBXD5 0\n';
const MOST_BYTES = 200_000;

async function startHost(answer: (path: string, response: ServerResponse) => void) {
  const requests: string[] = [];
  const server = createServer(({ url = '' }, response) => {
    requests.push(url);
    answer(url, response);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { host, url: `http://${host}`, requests, stop: () => server.close().closeAllConnections() };
}

let servedWeight = 1;
const unlisted = await startHost((_, response) => response.end(PHENOTYPES));
const listed = await startHost((path, response) => {
  const location = {
    '/moved.csv': '/table.csv',
    '/away.csv': `${unlisted.url}/table.csv`,
    '/loop.csv': path,
  }[path];
  if (location) response.writeHead(302, { location }).end();
  else if (path === '/table.csv') response.end(`id,weight\nBXD1,${servedWeight++}\nBXD2,7\n`);
  else if (path === '/large.csv') response.write(Buffer.alloc(MOST_BYTES, 'x'));
  else if (path === '/cut.csv') response.write('id,weight\nBXD1,1\n', () => response.destroy());
  else if (path === '/silent.csv') response.write('id,weight\n');
  else response.writeHead(404).end();
});

let app: Greenroom;
let submitter: Client;
let genotypeDir: string;

beforeAll(async () => {
  genotypeDir = await mkdtemp(join(tmpdir(), 'greenroom-genotypes-'));
  app = await startGreenroom({
    env: {
      GREENROOM_GENOTYPE_DIR: genotypeDir,
      GREENROOM_FETCH_HOSTS: listed.host,
      GREENROOM_FETCH_SECONDS: '5',
      GREENROOM_MAX_UPLOAD_BYTES: String(MOST_BYTES),
      GREENROOM_MAX_UNPACKED_BYTES: '1000000',
    },
  });
  submitter = await app.as('submitter');
  await (await app.as('curator')).post('/api/v1/species/mouse/populations', { name: 'BXD' });
});
afterAll(async () => {
  listed.stop();
  unlisted.stop();
  await app.stop();
  await rm(genotypeDir, { recursive: true });
});

function studyOf(metadata: object): Files {
  return { 'metadata.json': JSON.stringify({ cross: 'BXD', ...metadata }), 'phenotype.tsv': PHENOTYPES };
}

async function send(content: Files | Buffer, fields: Record<string, string> = {}, client: Http = submitter) {
  const form = formOf(fields);
  form.append(
    'file',
    new Blob([Buffer.isBuffer(content) ? content : await tarballOf(content)]),
    'upload.tar.gz',
  );
  return client.post('/api/metadata/upload', form);
}

async function staged(content: Files | Buffer) {
  const { submission } = (await send(content)).body;
  return settled(submitter, await submitter.get(`/api/v1/submissions/${submission}`));
}

async function issueOf(submission: { id: number }, rule: string) {
  return (await reportOf(submitter, submission)).issues.find((issue: any) => issue.rule === rule);
}

/** Runs the page's shell blocks under one heading in a new folder that holds `files`. */
async function runFromPage(anchor: string, files: Files) {
  const cwd = await mkdtemp(join(app.dataDir, '..', 'shell-'));
  for (const [name, content] of Object.entries(files)) {
    await mkdir(dirname(join(cwd, name)), { recursive: true });
    await writeFile(join(cwd, name), content);
  }
  const script = scriptAt(`docs/genenetwork.md#${anchor}`);
  const env = { PATH: process.env.PATH, GREENROOM_URL: app.url, GREENROOM_TOKEN: submitter.token };
  return { cwd, ...(await promisify(execFile)('bash', ['-eu', '-c', script], { cwd, env })) };
}

describe('a tarball', () => {
  const metadata = {
    title: 'Weights',
    description: 'At birth',
    date: '20210127',
    authors: ['The lab'],
    geno: 'BXD.geno',
  };
  const files = studyOf(metadata);

  it('becomes one submission, even if it comes twice at once or is packed anew', async () => {
    const tarball = await tarballOf(files);
    const replies = await Promise.all([send(tarball), send(tarball), send(tarball)]);
    replies.push(
      await send(
        Object.fromEntries(
          Object.entries(files)
            .reverse()
            .map(([name, text]) => [`./${name}`, text]),
        ),
      ),
    );
    const { token, submission: id } = replies[0].body;
    for (const { status, body } of replies)
      expect([status, body]).toEqual([200, { status: 0, token, submission: id }]);
    expect((await submitter.get('/api/v1/submissions')).body.total).toBe(1);

    expect(await staged(tarball)).toMatchObject({
      title: 'Weights',
      description: 'At birth',
      species: 'mouse',
      population: 'BXD',
      proposals: { publication: { authors: 'The lab' } },
      counts: { samples: 3, values: 2 },
    });
    expect(await issueOf({ id }, 'file.absent')).toBeUndefined();
    expect((await submitter.get(`/submissions/${id}/files`)).text).toContain('2021-01-27');
    expect((await submitter.get(`/api/v1/submissions/${id}/files`)).body.files).toMatchObject([
      { name: 'upload.tar.gz', bytes: tarball.length },
    ]);
    expect(
      await readFile(join(app.dataDir, 'tarballs', String(submitter.id), token, 'phenotype.tsv'), 'utf8'),
    ).toBe(PHENOTYPES);
    expect((await send(tarball, { population: 'Other' })).status).toBe(409);
  });

  it('is nothing to another person who knows its token, and their own if they send it', async () => {
    const mine = (await send(files)).body;
    const other = await app.as('other@example.org');
    expect(await other.get(`/api/gemma/lmm2/${mine.token}`)).toMatchObject({
      status: 404,
      body: { status: 128 },
    });
    const theirs = (await send(files, {}, other)).body;
    expect(theirs.token).toBe(mine.token);
    expect(theirs.submission).not.toBe(mine.submission);
    expect((await other.get(`/api/v1/submissions/${mine.submission}`)).status).toBe(404);
  });

  it('is refused if its token is known with another SHA-256', async () => {
    const { token } = (await send(files)).body;
    const workflow = new Database(join(app.dataDir, 'workflow.sqlite'), { fileMustExist: true });
    workflow.prepare('UPDATE gr_upload_token SET sha256 = ? WHERE token = ?').run('0'.repeat(64), token);
    workflow.close();
    expect(await send(files)).toMatchObject({
      status: 409,
      body: { status: 128, error: expect.stringContaining('collide') },
    });
  });

  it('is refused with the real cause if it cannot be unpacked, and leaves nothing behind', async () => {
    const before = (await submitter.get('/api/v1/submissions')).body.total;
    const cases: [Files | Buffer, number, string][] = [
      [Buffer.from('plain text'), 400, 'gzip failed to unpack file'],
      [(await tarballOf(files)).subarray(0, -20), 400, 'gzip failed to unpack file'],
      [gzipSync(PHENOTYPES), 400, 'not a tar archive'],
      [{ '../up.tsv': PHENOTYPES }, 400, 'leads outside the archive'],
      [await tarballOf(files, { 'link.tsv': 'phenotype.tsv' }), 400, 'is a link'],
      [{ a: 'x', 'a/b': 'y' }, 400, 'cannot be the path of a file'],
      [{ 'zeros.tsv': Buffer.alloc(2e6) }, 413, 'over the limit'],
      [Buffer.alloc(MOST_BYTES + 1), 413, 'larger than'],
    ];
    for (const [content, status, cause] of cases) {
      expect(await send(content)).toMatchObject({
        status,
        body: { status: 128, error: expect.stringContaining(cause) },
      });
    }
    expect(await submitter.post('/api/metadata/upload', formOf({}))).toMatchObject({
      status: 400,
      body: { status: 128 },
    });
    expect(await send(files, {}, app.anonymous)).toMatchObject({ status: 401, body: { status: 128 } });
    expect((await submitter.get('/api/v1/submissions')).body.total).toBe(before);
    expect(
      (await readdir(join(app.dataDir, 'tmp'))).filter((name) => /^(tarball|upload)-/.test(name)),
    ).toEqual([]);
  });

  it('has an issue with line and column for a slip in its JSON, and asks for the population', async () => {
    const submission = await staged({ ...files, 'metadata.json': '{\n  "title": "T"\n  "cross": "BXD"\n}' });
    expect((await issueOf(submission, 'control.unreadable')).examples).toMatchObject([
      { line: 3, column: 3 },
    ]);
    expect(await issueOf(submission, 'target.population-missing')).toMatchObject({ severity: 'error' });
    expect((await submitter.get(`/submissions/${submission.id}`)).text).toContain(
      'Choose the species and population',
    );

    const path = `/api/v1/submissions/${submission.id}`;
    const { revision } = (await submitter.patch(path, { revision: submission.revision, title: 'Later' }))
      .body;
    const placed = await settled(
      submitter,
      await submitter.patch(path, { revision, species: 'mouse', population: 'BXD' }),
    );
    expect(await issueOf(placed, 'target.population-missing')).toBeUndefined();
    expect((await submitter.patch(path, { revision: placed.revision, population: '' })).status).toBe(400);
  });

  it('may be sent again with the species of a population that the catalog lacks', async () => {
    const unknown = studyOf({ cross: 'HXB' });
    const { id } = await staged(unknown);
    expect((await issueOf({ id }, 'target.population-missing')).message).toContain('“HXB”');
    await send(unknown, { species: 'rat' });
    expect(await staged(unknown)).toMatchObject({ id, species: 'rat', population: 'HXB' });
  });
});

describeWith(['bash', 'md5sum'], 'the token', () => {
  it('is what the documented md5sum command prints', async () => {
    const files = {
      ...studyOf({}),
      'Z.md': 'z',
      'a/b.md': '',
      'a-b.md': 'b',
      '\u{1F42D}.md': '1',
      'ﬁ.md': '2',
      'two\nlines.md': '3',
      '._x': '4',
    };
    expect((await runFromPage('the-token', files)).stdout).toBe(`${(await send(files)).body.token}  -\n`);
  });
});

describeWith(['bash', 'curl', 'tar', 'gemma'], 'the documented walk-through', () => {
  it('uploads, maps, and fetches both result files', async () => {
    const { samples, weight, markers, dotGeno } = madeUpCross();
    await writeFile(join(genotypeDir, 'BXD.geno'), dotGeno);
    // In another order than the genotypes, so that only matching by name finds the marker.
    const rows = samples.map((name, at) => `${name} ${weight[at]}\n`).reverse();
    const { cwd, stdout } = await runFromPage('upload-map-and-fetch-the-results', {
      'phenotype.tsv': `      weight\n${rows.join('')}`,
    });
    expect(stdout).toContain('"state":"succeeded"');

    const tested = tidyRows(await readFile(join(cwd, 'results.assoc.txt'), 'utf8'));
    expect(tested.map(({ rs }) => rs)).toEqual(markers.map(({ name }) => name));
    expect(tested.sort((a, b) => Number(a.p_lrt) - Number(b.p_lrt))[0]).toMatchObject({
      chr: '2',
      rs: 'm2_6',
    });
    expect(await readFile(join(cwd, 'results.log.txt'), 'utf8')).toMatch(
      /number of analyzed individuals = 48/,
    );
  });
});

describeWithPublicData('GeneNetwork’s own example', () => {
  it('stages as 20 samples and 19 values of BXD', async () => {
    const submission = await staged(await readFile(publicData('upload-data.tar.gz')));
    expect(submission).toMatchObject({ population: 'BXD', counts: { samples: 20, values: 19 } });
  });
});

describe('a file given as a URL', () => {
  const naming = (pheno: string | string[]) => ({ 'metadata.json': JSON.stringify({ cross: 'BXD', pheno }) });

  it('is fetched once from a listed host, and gives way to an uploaded namesake', async () => {
    const { id, revision } = await staged(naming(`${listed.url}/moved.csv`));
    const path = `/api/v1/submissions/${id}`;
    const values = async () =>
      tidyRows((await submitter.get(`${path}/export`)).text).map(({ value }) => value);
    const reread = await settled(submitter, await submitter.patch(path, { revision, population: 'Another' }));
    expect(await values()).toEqual(['1', '7']);
    expect((await submitter.get(`${path}/files`)).body.files).toMatchObject([
      { url: null },
      { name: 'moved.csv', url: `${listed.url}/moved.csv` },
    ]);

    const corrected = formOf({ revision: reread.revision }, { 'moved.csv': 'id,weight\nBXD1,4\nBXD2,5\n' });
    await settled(submitter, await submitter.post(`${path}/files`, corrected));
    expect(await values()).toEqual(['4', '5']);
    expect(listed.requests).toEqual(['/moved.csv', '/table.csv']);
  });

  it('is otherwise an issue that says why, and no unlisted host gets a request', async () => {
    const reasons = {
      [`${unlisted.url}/table.csv`]: 'has not listed',
      [`${listed.url}/away.csv`]: `redirects to an address that is on “${unlisted.host}”`,
      [`http://${listed.host}@${unlisted.host}/table.csv`]: 'user name',
      [`ftp://${listed.host}/table.csv`]: 'not an http or https address',
      [`${listed.url}/loop.csv`]: 'more than 5 times',
      [`${listed.url}/absent.csv`]: 'status 404',
      [`${listed.url}/large.csv`]: 'over the limit',
      [`${listed.url}/cut.csv`]: 'connection to its host failed',
      [`${listed.url}/silent.csv`]: 'took over 5 seconds',
    };
    const { id, counts } = await staged(naming(Object.keys(reasons)));
    const { examples } = (await submitter.get(`/api/v1/submissions/${id}/issues/file.absent`)).body;
    expect(examples).toMatchObject(
      Object.values(reasons).map((reason) => ({ message: expect.stringContaining(reason) })),
    );
    expect(counts.values).toBe(0);
    expect(unlisted.requests).toEqual([]);
  });
});
