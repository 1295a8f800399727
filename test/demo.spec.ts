import { once } from 'node:events';
import { mkdir, mkdtemp, readdir, rm } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { QTL } from '../src/demo/made-up-cross.js';
import { type CliProcess, spawnCli } from './support/cli.js';
import { Client, shownOnce, Visitor } from './support/client.js';
import { describeWith } from './support/programs.js';
import { act, reportOf } from './support/submissions.js';

const ROLES = ['submitter', 'curator', 'analyst', 'admin'];

describe('greenroom demo', () => {
  let connections = 0;
  /** Stands where the settings of a real installation lead. */
  const elsewhere = createServer((socket) => {
    connections++;
    socket.destroy();
  });
  const people: Record<string, Client> = {};
  let folder: string;
  let demo: CliProcess;
  let submissions: any[];

  const titled = (start: string) => submissions.find(({ title }) => title.startsWith(start));

  async function signIn(url: string, email: string, password: string) {
    const visitor = new Visitor(url);
    await visitor.submit('/sign-in', { email, password });
    const token = shownOnce(await visitor.submit('/account/tokens', { tokenName: 'Tests' }));
    return new Client(url, (await visitor.get('/api/v1/me')).body.id, email, password, token);
  }

  beforeAll(async () => {
    await once(elsewhere.listen(0, '127.0.0.1'), 'listening');
    const address = `127.0.0.1:${(elsewhere.address() as AddressInfo).port}`;
    folder = await mkdtemp(join(tmpdir(), 'greenroom-test-'));
    await mkdir(join(folder, 'tmp'));
    const env = {
      TMPDIR: join(folder, 'tmp'),
      PORT: '0',
      GREENROOM_HOST: 'localhost',
      GREENROOM_DATA_DIR: join(folder, 'real'),
      DATABASE_URL: `mariadb://greenroom@${address}/real`,
      REDIS_URL: `redis://${address}`,
      GREENROOM_SMTP_URL: `smtp://${address}`,
      GREENROOM_MAIL_FROM: 'greenroom@example.org',
      GREENROOM_NCBI_EMAIL: 'admin@example.org',
      GREENROOM_NCBI_URL: `http://${address}`,
    };
    demo = spawnCli(['demo'], { env, cwd: folder });
    const [, url, password] = await demo.waitFor(/ready at (\S+)\n.* account is (\S+)\n[^]*Ctrl-C/);
    for (const role of ROLES) people[role] = await signIn(url!, `${role}@example.org`, password!);
    submissions = (await people.submitter!.get('/api/v1/submissions')).body.submissions;
  });

  afterAll(async () => {
    await demo.stop();
    elsewhere.close();
    await rm(folder, { recursive: true, force: true });
  });

  it.each(ROLES)('prints pages that the %s can open', async (role) => {
    expect((await people[role]!.get('/api/v1/me')).body.role).toBe(role);
    const paragraph = demo.output.stdout.split('\n\n').find((each) => each.startsWith(`${role}@`));
    const links = paragraph!.match(/http:\/\/127\.0\.0\.1:\S+/g)!;
    for (const link of links) expect([link, (await people[role]!.get(link)).status]).toEqual([link, 200]);
  });

  it('logs no requests, which would scroll its links away', () => {
    expect(demo.output.stderr).not.toContain('request completed');
  });

  it('has four submissions that say they are made up', () => {
    expect(submissions.map(({ kind, state }) => `${kind} ${state}`).sort()).toEqual([
      'cross promoted',
      'expression draft',
      'phenotypes draft',
      'phenotypes in-review',
    ]);
    for (const { title } of submissions) expect(title).toContain('(made up)');
  });

  it('has a draft whose every error and warning is mended by a suggestion', async () => {
    const draft = titled('Organ weights');
    expect(draft).toMatchObject({ errors: 9, warnings: 2 });
    for (let step = 0; step < 10; step++) {
      const { issues } = await reportOf(people.submitter!, draft);
      const issue = issues.find(({ severity }: any) => severity !== 'note');
      if (issue) await act(people.submitter!, draft, 'fixes', { fixes: issue.suggestions[0].fixes });
    }
    expect(await act(people.submitter!, draft, 'submit')).toMatchObject({
      state: 'in-review',
      errors: 0,
      warnings: 0,
    });
  });

  it('has a thread in review that ends in a fix to accept', async () => {
    const review = titled('Fasting blood');
    const { threads } = (await people.submitter!.get(`/api/v1/submissions/${review.id}/threads`)).body;
    expect(threads[0].comments).toHaveLength(3);
    await act(people.submitter!, review, `comments/${threads[0].comments[2].id}/accept`, { withdraw: true });
    expect((await reportOf(people.submitter!, review)).issues).toEqual([]);
  });

  describeWith(['gemma'], 'its planted QTL', () => {
    it('is found by GEMMA', async () => {
      const path = `/api/v1/submissions/${titled('Genotypes').id}/mappings`;
      const run = (await people.submitter!.post(path, { trait: 'body_weight' })).body;
      expect(await people.submitter!.waitForJob(run.job.id)).toMatchObject({ state: 'succeeded' });
      const [peak] = (await people.submitter!.get(`${path}/${run.id}`)).body.result.top;
      expect(peak).toMatchObject({ chr: String(QTL.chromosome), bp: QTL.mb * 1e6 });
      expect(peak.p).toBeLessThan(1e-6);
    });
  });

  describe('when it is stopped', () => {
    it('leaves nothing behind, and has touched no real installation', async () => {
      expect(await readdir(join(folder, 'tmp'))).toEqual([expect.stringMatching(/^greenroom-demo-/)]);
      expect((await demo.stop('SIGINT')).code).toBe(0);
      expect(await readdir(folder, { recursive: true })).toEqual(['tmp']);
      expect(connections).toBe(0);
    });
  });
});
