import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { homedir, hostname, tmpdir, userInfo } from 'node:os';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { create } from 'tar';
import { spawnCli } from '../support/cli.js';
import { type Backend, startGreenroom } from '../support/greenroom.js';
import { startMariaDb } from '../support/mariadb.js';
import { startRedis } from '../support/redis.js';
import { builtCliSurface } from './cli-surface.js';
import { fillInstallation } from './fill-installation.js';
import { dumpDatabase } from './mariadb-client.js';
import { FILES, RELEASES } from './release.js';

/** Every release stays in the repository for good. */
const MOST_BYTES = 1_000_000;

type Contents = Record<string, string | Buffer>;

const json = (value: unknown) => `${JSON.stringify(value, null, 1)}\n`;

/** Fills an installation of its own, stops it, and gives its files before compression. */
async function capture(backend: Backend): Promise<Contents> {
  const dataDir = await mkdtemp(join(tmpdir(), 'greenroom-release-'));
  const running: { stop: () => Promise<unknown> }[] = [];
  function track<Part extends (typeof running)[number]>(part: Part) {
    running.unshift(part);
    return part;
  }
  try {
    const mariadb = backend === 'mariadb' ? track(await startMariaDb()) : undefined;
    const env = {
      GREENROOM_DATA_DIR: dataDir,
      DATABASE_URL: mariadb?.url,
      REDIS_URL: track(await startRedis()).url,
    };
    const worker = track(spawnCli(['worker'], { env }));
    const greenroom = track(await startGreenroom({ env }));
    const record = await fillInstallation(greenroom, () => worker.stop());
    const openApi = (await (await greenroom.as('admin')).get('/api/docs-json')).body;
    await greenroom.stop();
    const data = create({ cwd: dataDir, portable: true, noMtime: true }, ['.']);
    return {
      [FILES.data(backend)]: await data.concat(),
      [FILES.record(backend)]: json(record),
      ...(mariadb ? { [FILES.dump]: dumpDatabase(mariadb.url) } : { [FILES.openApi]: json(openApi) }),
    };
  } finally {
    for (const part of running) await part.stop();
    await rm(dataDir, { recursive: true, force: true });
  }
}

/** It searches the bytes, and so finds what is left in a database's free pages too. */
export function requireNoTraceOfThisMachine(contents: Contents) {
  const checkout = resolve(RELEASES, '../../..');
  const places = [join(tmpdir(), 'greenroom-'), `${checkout}/`, `${homedir()}/`, process.execPath];
  // A short host name turns up by chance in secrets and numbers, so it counts only where a name could stand.
  const host = ['@', '//', '"', ' '].flatMap((before) =>
    ['"', ' ', ':', '/', '\n'].map((after) => before + hostname() + after),
  );
  const traces = [...places, ...host, `${userInfo().username}@`, 'DEFINER', '127.0.0.1', 'localhost'];
  for (const [file, content] of Object.entries(contents)) {
    const bytes = Buffer.from(content);
    for (const trace of traces) {
      const at = bytes.indexOf(trace);
      if (at < 0) continue;
      const context = JSON.stringify(bytes.toString('utf8', Math.max(0, at - 80), at + 120));
      throw new Error(`Nothing was saved, because ${file} would hold "${trace}": ${context}`);
    }
  }
}

/** Saves what the built product writes and offers, for every later release to be held against. */
export async function saveRelease(name: string, { replace }: { replace: boolean }) {
  const folder = join(RELEASES, name);
  if (existsSync(folder) && !replace) {
    throw new Error(`Release ${name} is saved already. If it has not been published, add --replace.`);
  }
  const contents: Contents = { [FILES.cli]: json(await builtCliSurface()) };
  // Each is waited for, so that a failure of one does not leave the other's servers running.
  for (const captured of await Promise.allSettled([capture('sqlite'), capture('mariadb')])) {
    if (captured.status === 'rejected') throw captured.reason;
    Object.assign(contents, captured.value);
  }
  requireNoTraceOfThisMachine(contents);
  const files = Object.entries(contents).map(
    ([file, content]) => [file, gzipSync(content, { level: 9 })] as const,
  );
  const bytes = files.reduce((sum, [, content]) => sum + content.length, 0);
  if (bytes > MOST_BYTES)
    throw new Error(`Nothing was saved, because ${bytes} bytes is over the limit of ${MOST_BYTES}.`);

  await rm(folder, { recursive: true, force: true });
  await mkdir(folder, { recursive: true });
  for (const [file, content] of files) await writeFile(join(folder, file), content);
  return { folder, bytes };
}
