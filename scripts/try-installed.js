// Uses an installed `greenroom` as a newcomer would: the pages with their assets, then upload to promotion.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

const FILES = {
  'control.yaml': 'pheno: pheno.csv\nphenocovar: phenocovar.csv\n',
  'pheno.csv': 'id,weight\nS1,21.5\nS2,n/a\nS3,19.125\n',
  'phenocovar.csv': 'id,description,units\nweight,Morphology: Body weight [g],g\n',
};
const FIX = { type: 'set-value', trait: 'weight', sample: 'S2', value: 20.25 };
const PROMOTED = ['weight S1 21.5', 'weight S2 20.25', 'weight S3 19.125'];
/** This only ends a hang; it measures nothing. */
const PATIENCE_MS = 600_000;

async function addressOf(server) {
  for await (const line of createInterface(server.stdout)) {
    const url = /listening on (\S+)/.exec(line)?.[1];
    if (url) return url;
  }
  throw new Error('greenroom serve ended before it listened; its messages are above.');
}

/** Gives a function that makes a request, a POST if it has a body, and fails unless it succeeds. */
function clientOf(url, token) {
  return async (path, body) => {
    const response = await fetch(new URL(path, url), {
      headers: { 'Content-Type': 'application/json', ...(token && { Authorization: `Bearer ${token}` }) },
      ...(body && { method: 'POST', body: JSON.stringify(body) }),
    });
    const text = await response.text();
    assert.ok(response.ok && text !== '', `${path} answered ${response.status}: ${text}`);
    return path.startsWith('/api/v1/') && !path.includes('/export') ? JSON.parse(text) : text;
  };
}

async function openPages(client, paths) {
  const assets = new Set();
  for (const path of paths) {
    const found = [...(await client(path)).matchAll(/<(?:script|link|img)\b[^>]*\b(?:src|href)="([^"]+)"/g)];
    assert.ok(found.length > 0, `${path} names no script, style sheet or image.`);
    for (const [, asset] of found) assets.add(asset);
  }
  for (const asset of assets) await client(asset);
  console.log(`Served ${paths.join(', ')} with ${assets.size} assets.`);
}

async function promote(submitter, curator, id) {
  const path = `/api/v1/submissions/${id}`;
  async function act(client, action, body) {
    let { job } = await client(`${path}/${action}`, { revision: (await client(path)).revision, ...body });
    while (job && job.state !== 'succeeded') {
      assert.ok(!['failed', 'cancelled'].includes(job.state), `The job for ${action} ended: ${job.error}`);
      await sleep(250);
      job = await client(`/api/v1/jobs/${job.id}`);
    }
  }
  await act(submitter, 'fixes', { fixes: [FIX] });
  await act(submitter, 'submit');
  await act(curator, 'approve', { confirmNew: true });
  assert.equal((await submitter(path)).state, 'promoted');

  const tidy = await curator('/api/v1/species/mouse/populations/Trial/phenotypes/export?format=tidy');
  const [header, ...rows] = tidy
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  const columns = ['trait', 'sample', 'value'].map((name) => header.indexOf(name));
  assert.deepEqual(rows.map((row) => columns.map((at) => row[at]).join(' ')).sort(), PROMOTED);
  console.log(`Uploaded, fixed and promoted ${rows.length} values, and read them back.`);
}

/** `folder` must be new. Of the caller's environment only PATH is kept, so no real database is touched. */
export async function tryInstalled(program, folder) {
  mkdirSync(folder);
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  const env = { PATH: process.env.PATH, PORT: '0', GREENROOM_LOG_LEVEL: 'warn' };
  const options = { cwd: folder, env, stdio: ['ignore', 'pipe', 'inherit'], timeout: PATIENCE_MS };
  const greenroom = (...args) => execFileSync(program, args, { ...options, encoding: 'utf8' }).trim();
  function tokenOf(role) {
    greenroom('user', 'add', `${role}@example.org`, '--role', role);
    return greenroom('token', 'create', `${role}@example.org`);
  }

  const tokens = ['submitter', 'curator'].map(tokenOf);
  const server = spawn(program, ['serve'], options);
  const ended = once(server, 'exit');
  try {
    const url = await addressOf(server);
    const [submitter, curator] = tokens.map((token) => clientOf(url, token));
    Object.assign(env, { GREENROOM_URL: url, GREENROOM_TOKEN: tokens[0] });
    // Exit code 1 says that the upload has errors: here the n/a that FIX replaces.
    assert.throws(
      () => greenroom('submit', ...Object.keys(FILES), '--species', 'mouse', '--population', 'Trial'),
      { status: 1, stdout: /value\.not-numeric/ },
    );
    await openPages(clientOf(url), ['/sign-in']);
    await openPages(submitter, [
      '/',
      '/submissions/new',
      '/submissions/1',
      '/submissions/1/data',
      '/api/docs',
    ]);
    await promote(submitter, curator, 1);
  } finally {
    server.kill();
    await ended;
  }
}
