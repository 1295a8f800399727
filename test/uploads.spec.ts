import { spawnSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { appendFile, mkdir, mkdtemp, readdir, rm, statfs, utimes, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import Database from 'better-sqlite3';
import { checkReplies } from './support/described-replies.js';
import { Client, type Greenroom, startGreenroom, startServer } from './support/greenroom.js';
import { skipWithNotice } from './support/programs.js';
import { askToUpload, sendPart, startUpload, TUS, unfinishedOf } from './support/resumable.js';
import { act, CLEAN_FILES, type Files, formOf, settled, upload } from './support/submissions.js';
import { until } from './support/until.js';

checkReplies();

const DETAILS = { title: 'A large study', species: 'mouse', population: 'Lines' };
const sha256Of = (content: Buffer | string) => createHash('sha256').update(content).digest('hex');

function post(
  client: Client,
  ids: string[],
  fields: object = {},
  files: Files = {},
  path = '/api/v1/submissions',
) {
  const form = formOf({ ...DETAILS, ...fields }, files);
  for (const id of ids) form.append('uploads', id);
  return client.post(path, form);
}

async function sendWhole(client: Client, name: string, content: Buffer) {
  const id = await startUpload(client, name, content.length);
  expect(await sendPart(client, id, content).status).toBe(204);
  return id;
}

async function begin(client: Client, name: string, content: Buffer, bytes: number) {
  const id = await startUpload(client, name, content.length);
  const sending = sendPart(client, id, content, 0, bytes);
  await until(async () =>
    (await unfinishedOf(client)).some((each) => each.id === id && each.received === bytes),
  );
  return { id, ...sending };
}

async function offsetOf(client: Client, id: string) {
  return Number(
    (await client.request('HEAD', `/api/v1/uploads/${id}`, undefined, TUS)).headers.get('Upload-Offset'),
  );
}

async function checksumsOf(client: Client, { id }: { id: number }) {
  const { files } = (await client.get(`/api/v1/submissions/${id}/files`)).body;
  return Object.fromEntries(files.map(({ name, sha256 }: any) => [name, sha256]));
}

describe('uploads', () => {
  let app: Greenroom;
  let client: Client;
  const isKept = (content: Buffer) =>
    existsSync(join(app.dataDir, 'uploads', sha256Of(content).slice(0, 2), sha256Of(content)));
  const at = ({ url }: { url: string }) =>
    new Client(url, client.id, client.email, client.password, client.token);

  beforeAll(async () => {
    app = await startGreenroom({
      env: { GREENROOM_MAX_UPLOAD_BYTES: '6000000', GREENROOM_QUOTA_BYTES: '10000000' },
    });
    client = await app.as('submitter');
  });
  afterAll(() => app.stop());

  it('resumes to the right checksum after a dropped connection, a silent one, and the end of a server', async () => {
    const content = randomBytes(2_000_000);
    const other = await startServer(app.env);
    let id: string;
    try {
      const dropped = await begin(at(other), 'Größe.pdf', content, 500_000);
      id = dropped.id;
      dropped.drop();
      expect(await offsetOf(at(other), id)).toBe(500_000);

      // This request keeps the lock on one server until a request to the other asks for it.
      const silent = sendPart(at(other), id, content, 500_000, 1_200_000);
      await until(async () => (await unfinishedOf(client))[0].received === 1_200_000);
      expect(await offsetOf(client, id)).toBe(1_200_000);
      await silent.status;
    } finally {
      await other.stop('SIGKILL');
    }
    expect((await client.get(`/api/v1/uploads/${id}`)).body).toMatchObject({
      received: 1_200_000,
      crc32: crc32(content.subarray(0, 1_200_000)),
    });
    expect(await post(client, [id])).toMatchObject({
      status: 409,
      text: expect.stringContaining('Only 1,200,000 of'),
    });
    expect(await sendPart(client, id, content, 7).status).toBe(409);
    expect(await sendPart(client, id, content, 1_200_000).status).toBe(204);

    const submission = await settled(client, await post(client, [id], {}, CLEAN_FILES));
    expect(submission.counts.values).toBe(5);
    expect((await checksumsOf(client, submission))['Größe.pdf']).toBe(sha256Of(content));
    const { files } = (await client.get(`/api/v1/submissions/${submission.id}/files`)).body;
    const original = await fetch(`${app.url}/api/v1/submissions/${submission.id}/files/${files.at(-1).id}`, {
      headers: { Authorization: `Bearer ${client.token}` },
    });
    expect(sha256Of(Buffer.from(await original.arrayBuffer()))).toBe(sha256Of(content));
    expect(await readdir(join(app.dataDir, 'resumable'))).toEqual([]);
    expect((await post(client, [id])).status).toBe(404);
  });

  it('keeps an upload for its owner alone, and through refused forms, which keep no bytes', async () => {
    const [table, beside] = [Buffer.from('id,weight,length\nS1,1,2\n'), randomBytes(100)];
    const submission = await upload(client);
    const id = await sendWhole(client, 'pheno.csv', table);
    const admin = await app.as('admin');
    expect(await unfinishedOf(admin)).toEqual([]);
    expect((await post(admin, [id])).status).toBe(404);

    const path = `/submissions/${submission.id}/files`;
    expect((await post(client, [id], { title: '' })).status).toBe(400);
    expect((await post(client, ['../workflow.sqlite'])).status).toBe(400);
    expect((await post(client, [id], { revision: 0 }, { 'notes.pdf': beside }, path)).status).toBe(409);
    expect([isKept(table), isKept(beside)]).toEqual([false, false]);

    const { headers } = await post(client, [id], { revision: submission.revision }, {}, path);
    await client.waitForJob(headers.get('Location')!.split('/').at(-1)!);
    expect((await client.get(`/api/v1/submissions/${submission.id}`)).body.counts.values).toBe(2);
    expect(await readdir(join(app.dataDir, 'tmp'))).not.toContainEqual(expect.stringMatching(/^form-/));
  });

  it('refuses what is over the limit or the quota, on every way in, and counts unfinished uploads', async () => {
    const person = await app.as('curator');
    const refusal = (words: string) => ({ status: 413, text: expect.stringContaining(words) });
    expect(await askToUpload(person, 'a.csv', 6_000_001)).toMatchObject(
      refusal('larger than the 6,000,000 bytes'),
    );
    const halves = [
      await sendWhole(person, 'a.csv', Buffer.alloc(3_500_000)),
      await startUpload(person, 'b.csv', 3_500_000),
    ];
    expect(await post(person, halves)).toMatchObject(refusal('larger than'));

    const atOnce = await Promise.all([1, 2, 3].map((n) => askToUpload(person, `${n}.csv`, 2_900_000)));
    expect(atOnce.map(({ status }) => status).sort()).toEqual([201, 413, 413]);
    const content = randomBytes(200_000);
    expect(await post(person, [], {}, { 'c.csv': content })).toMatchObject(
      refusal('quota of 10,000,000 bytes'),
    );
    expect(await person.post('/api/metadata/upload', formOf({}, { 'c.tar.gz': content }))).toMatchObject({
      ...refusal('quota'),
      body: { status: 128 },
    });
    expect(isKept(content)).toBe(false);

    await person.request('DELETE', `/api/v1/uploads/${halves[0]}`, undefined, TUS);
    await upload(person, { 'c.pdf': content });
    expect((await person.get('/api/v1/uploads')).body.usedBytes).toBe(6_600_000);
  });

  it('lets greenroom submit go on where it was, but never with another file’s start', async () => {
    const content = Buffer.from(
      `id,weight\n${Array.from({ length: 500 }, (_, n) => `S${n},${n}\n`).join('')}`,
    );
    const path = join(dirname(app.dataDir), 'weights.csv');
    await writeFile(path, content);
    (await begin(client, 'weights.csv', content, 1000)).drop();
    const changed = await begin(client, 'weights.csv', Buffer.from(content).fill('7', 13, 14), 2000);
    changed.drop();

    const { stdout, stderr } = await app.cli([
      'submit',
      path,
      '--species',
      'rat',
      '--population',
      'Lines',
      '--json',
      '--url',
      app.url,
      '--token',
      client.token,
    ]);
    expect(stderr).toContain('Resuming weights.csv after 1,000 of');
    expect(await checksumsOf(client, JSON.parse(stdout))).toEqual({ 'weights.csv': sha256Of(content) });
    expect(await unfinishedOf(client)).toMatchObject([{ id: changed.id }]);
  });

  it('sweeps away what was abandoned, and nothing that is in use', async () => {
    const submission = await upload(client);
    const [abandoned, recent] = [
      await startUpload(client, 'old.csv', 9),
      await startUpload(client, 'new.csv', 9),
    ];
    const db = new Database(join(app.dataDir, 'workflow.sqlite'));
    db.prepare('UPDATE gr_resumable SET touchedAt = 0 WHERE id = ?').run(abandoned);
    db.prepare(`UPDATE gr_job SET state = 'running', leaseUntil = ? WHERE id = 1`).run(
      Date.now() + 3_600_000,
    );
    db.close();
    const staging = `staging/${submission.id}`;
    const stale = ['tmp/form-crashed/part', 'tmp/job-2/1', `${staging}/0000000001-001.sqlite`];
    const inUse = [
      'tmp/job-1/1',
      `${staging}/rounds/1.sqlite`,
      'staging/999/0000000001-001.sqlite',
      'tmp/export-now/part',
    ];
    for (const name of [...stale, ...inUse]) {
      await mkdir(dirname(join(app.dataDir, name)), { recursive: true });
      await writeFile(join(app.dataDir, name), 'left');
      if (!name.includes('now')) await utimes(dirname(join(app.dataDir, name)), 1, 1);
    }

    // A server finishes its sweep before it stops.
    await (await startServer(app.env)).stop();
    const all = [...stale, `resumable/${abandoned}`, ...inUse, `resumable/${recent}`];
    expect(all.filter((name) => existsSync(join(app.dataDir, name)))).toEqual([
      ...inUse,
      `resumable/${recent}`,
    ]);
    expect((await client.get(`/api/v1/submissions/${submission.id}/export?format=tidy`)).text).toContain(
      '21.5',
    );
    expect((await client.get(`/api/v1/submissions/1/files/1`)).text).toBe(CLEAN_FILES['control.yaml']);
  });
});

/** The mount is private to the command that follows, and ends with it. */
const onSmallDisk = (folder: string) => [
  'unshare',
  '-rm',
  'sh',
  '-c',
  'mount -t tmpfs -o size=24m tmpfs "$0" && exec "$@"',
  folder,
];

function fullDisk() {
  const full = { status: 503, text: expect.stringContaining('disk is full') };
  let app: Greenroom;
  let client: Client;
  let folder: string;
  let disk: string;

  async function fillDisk(leaving: number) {
    const { bavail, bsize } = await statfs(disk);
    await appendFile(join(disk, 'filler'), Buffer.alloc(bavail * bsize - leaving));
  }
  const makeRoom = () => rm(join(disk, 'filler'));

  beforeAll(async () => {
    folder = await mkdtemp(join(tmpdir(), 'greenroom-disk-'));
    app = await startGreenroom({ env: { GREENROOM_DATA_DIR: folder }, within: onSmallDisk(folder) });
    disk = `/proc/${app.server.child.pid}/root${folder}`;
    client = await app.as('submitter');
  });
  afterAll(async () => {
    await app.stop();
    await rm(folder, { recursive: true });
  });

  it('fails an upload with a message, and gives the room back', async () => {
    const content = randomBytes(900_000);
    const id = await startUpload(client, 'a.csv', content.length);
    await fillDisk(400_000);
    expect(await askToUpload(client, 'b.csv', 5_000_000)).toMatchObject(full);
    expect(await post(client, [], {}, { 'c.csv': content })).toMatchObject(full);
    expect(await sendPart(client, id, content).status).toBe(503);
    expect(await unfinishedOf(client)).toEqual([]);
    expect([...(await readdir(`${disk}/resumable`)), ...(await readdir(`${disk}/tmp`))]).toEqual([]);
    await makeRoom();
  });

  it('fails a staging job and a quick fix with a message, and both work once there is room', async () => {
    const row = (first: string, cell: (n: number) => string) =>
      [first, ...Array.from({ length: 400 }, (_, n) => cell(n))].join(',');
    const table = [
      row('id', (n) => `t${n}`),
      ...Array.from({ length: 500 }, (_, s) => row(`S${s}`, (n) => String((n + s) % 7))),
    ];
    await fillDisk(1_500_000);
    const { body } = await post(client, [], {}, { 'pheno.csv': table.join('\n') });
    expect(await client.waitForJob(body.job.id)).toMatchObject({ state: 'failed', error: full.text });
    await makeRoom();
    const { revision, counts } = await act(client, body, 'recheck');
    expect(counts.values).toBe(200_000);

    const path = `/api/v1/submissions/${body.id}`;
    const exported = async () => sha256Of((await client.get(`${path}/export?format=tidy`)).text);
    const before = await exported();
    const fixes = [{ type: 'set-value', trait: 't1', sample: 'S1', value: 21.4 }];
    for (const leaving of [40_960, 0]) {
      await fillDisk(leaving);
      expect(await client.post(`${path}/fixes`, { revision, fixes })).toMatchObject(full);
    }
    await makeRoom();
    expect(await exported()).toBe(before);
    expect(await act(client, body, 'fixes', { fixes })).toMatchObject({ revision: revision + 1 });
    expect(await exported()).not.toBe(before);
  });
}

const [unshare, ...trial] = [...onSmallDisk(tmpdir()), 'true'];
if (spawnSync(unshare, trial).status === 0) describe('a full disk', fullDisk);
else skipWithNotice('a full disk', 'it needs Linux, and the right to mount a tmpfs with unshare.', fullDisk);
