import { createHash, randomBytes } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { type Env, runCli } from './support/cli.js';
import { type Client, type Greenroom, startGreenroom } from './support/greenroom.js';
import { CLEAN_FILES, tidyRows } from './support/submissions.js';

describe('the commands that talk to a server', () => {
  const photograph = randomBytes(300_000);
  const oddName = 'µ "cage" 100%.bin';
  let app: Greenroom;
  let submitter: Client;
  let cwd: string;
  let first: Awaited<ReturnType<typeof runCli>>;
  let id: string;

  function greenroom(command: string, env: Env = {}) {
    return runCli(command.split(' '), {
      cwd,
      env: { GREENROOM_URL: app.url, GREENROOM_TOKEN: submitter.token, ...env },
    });
  }

  beforeAll(async () => {
    app = await startGreenroom({ env: { GREENROOM_MAX_UPLOAD_BYTES: '1000000' } });
    submitter = await app.as('submitter');
    cwd = join(app.dataDir, '..');
    const unread = Array.from({ length: 12 }, (_, at) => `U${at},x${at},${at}\n`).join('');
    const files = {
      ...CLEAN_FILES,
      'pheno.csv': `id,weight,length\nS1,21.5,0\n${unread}`,
      [oddName]: photograph,
      '.DS_Store': 'x',
    };
    await mkdir(join(cwd, 'study'));
    for (const [name, content] of Object.entries(files)) await writeFile(join(cwd, 'study', name), content);
    await writeFile(join(cwd, 'pheno.csv'), CLEAN_FILES['pheno.csv']!);
    await writeFile(join(cwd, 'large.csv'), Buffer.alloc(20e6));
    first = await greenroom(
      'submit study --species mouse --population Cross1 --confidential --review --json',
    );
    id = String(JSON.parse(first.stdout).id);
  });
  afterAll(() => app.stop());

  it('submit sends a folder byte for byte, and does not hand in a submission with errors', async () => {
    expect(first.code).toBe(1);
    expect(first.stderr).toMatch(/Sending 4 files 100%[^]*not handed in/);
    expect(JSON.parse(first.stdout)).toMatchObject({
      title: 'study',
      state: 'draft',
      confidential: true,
      url: `${app.url}/submissions/${id}`,
      issues: expect.arrayContaining([expect.objectContaining({ rule: 'value.not-numeric', count: 12 })]),
    });
    expect((await submitter.get(`/api/v1/submissions/${id}/files`)).body.files).toContainEqual(
      expect.objectContaining({
        name: oddName,
        sha256: createHash('sha256').update(photograph).digest('hex'),
      }),
    );
  });

  it('status, issues and export do their work and exit with 1 while there are errors', async () => {
    const [status, issues, cases, exported] = await Promise.all([
      greenroom(`status ${id}`),
      greenroom(`issues ${id}`),
      greenroom(`issues ${id} --rule value.not-numeric --json`),
      greenroom(`export ${id}`),
    ]);
    expect([status.code, issues.code, cases.code, exported.code]).toEqual([1, 1, 1, 1]);
    expect(status.stdout).toContain('“study”: draft, revision 1, 12 errors');
    expect(issues.stdout).toMatch(/\[value\.not-numeric]\n {2}pheno\.csv, line 3/);
    expect(
      cases.stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).line),
    ).toEqual([3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14]);
    expect(tidyRows(exported.stdout)).toHaveLength(14);
    expect(exported.stderr).toContain('still has 12 errors');
  });

  it('submit replaces a file, keeps the details that it is not given, and hands in what is clean', async () => {
    const replaced = await greenroom(`submit pheno.csv --replace ${id} --title Corrected --review`);
    expect(replaced).toMatchObject({ code: 0, stdout: expect.stringContaining('“Corrected”: in-review') });

    const [listed, exported] = await Promise.all([
      greenroom(`status --json --url ${app.url}/ --token=${submitter.token}`, {
        GREENROOM_URL: '',
        GREENROOM_TOKEN: '',
      }),
      greenroom(`export ${id} --output out.tsv --json`),
    ]);
    expect(JSON.parse(listed.stdout).submissions).toMatchObject([
      { population: 'Cross1', confidential: true, errors: 0 },
    ]);
    const written = await readFile(join(cwd, 'out.tsv'), 'utf8');
    expect(written).toBe((await submitter.get(`/api/v1/submissions/${id}/export`)).text);
    expect([exported.code, JSON.parse(exported.stdout).bytes]).toEqual([0, Buffer.byteLength(written)]);
  });

  it.each([
    ['status', { GREENROOM_URL: '' }, 'Set GREENROOM_URL'],
    ['status', { GREENROOM_TOKEN: 'wrong' }, 'token'],
    ['issues 999', {}, 'submission'],
    ['submit pheno.csv', {}, 'needs --species and --population'],
    ['submit large.csv --species mouse --population Cross1', {}, 'larger than the 1,000,000 bytes'],
  ])('%s with %j exits with 2 and says why', async (command, env, why) => {
    const { code, stdout, stderr } = await greenroom(command, env);
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
    expect(stderr).toContain(why);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});
