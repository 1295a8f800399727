import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from '@jest/globals';
import { Logger } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { type MariaDb, MARIADB_PROGRAMS, startMariaDb } from '../../test/support/mariadb.js';
import { describeWith } from '../../test/support/programs.js';
import { Settings } from '../settings/index.js';
import {
  afterCommit,
  isConnectionLost,
  isDuplicateKey,
  openSources,
  type Store,
  WorkflowStore,
} from './index.js';

const folder = mkdtempSync(join(tmpdir(), 'greenroom-store-'));
const opened: Store[] = [];

async function open(env: NodeJS.ProcessEnv) {
  const settings = new Settings({ GREENROOM_DATA_DIR: folder, ...env });
  const store = new WorkflowStore(await openSources(settings, 'workflow', []));
  opened.push(store);
  return store;
}

async function closeAll() {
  for (const store of opened.splice(0)) await store.onApplicationShutdown();
}

/** Each process loads the built code, then waits until all are ready to open both stores. */
async function startTogether(env: NodeJS.ProcessEnv) {
  const built = (name: string) => new URL(`../../dist/modules/${name}/index.js`, import.meta.url).href;
  const script = `
    import { openSources } from '${built('database')}';
    import { Settings } from '${built('settings')}';
    console.log('ready');
    await process.stdin.toArray();
    for (const name of ['workflow', 'main']) await openSources(new Settings(), name, []);
    process.exit();`;
  const starts = Array.from({ length: 3 }, () =>
    promisify(execFile)(process.execPath, ['--input-type=module', '--eval', script], {
      env: { GREENROOM_DATA_DIR: folder, ...env },
    }),
  );
  await Promise.all(starts.map((start) => Promise.race([start, once(start.child.stdout!, 'data')])));
  for (const { child } of starts) child.stdin!.end();
  await Promise.all(starts);
}

function gate() {
  let release!: () => void;
  const passed = new Promise<void>((resolve) => (release = resolve));
  return { passed, release };
}

const add = (manager: EntityManager, id: number) =>
  manager.query('UPDATE tally SET n = n + 1 WHERE id = ?', [id]);
const tallies = async (store: Store) =>
  (await store.reader.query<{ n: number }[]>('SELECT n FROM tally ORDER BY id')).map(({ n }) => n);

beforeAll(() => Logger.overrideLogger(false));
afterAll(() => rmSync(folder, { recursive: true }));

function storeContract(emptyDatabase: () => Promise<NodeJS.ProcessEnv>) {
  let store: Store;
  let other: Store;

  beforeAll(async () => {
    const env = await emptyDatabase();
    store = await open(env);
    other = await open(env);
    await store.transaction((manager) => manager.query('CREATE TABLE tally (id INT PRIMARY KEY, n INT)'));
  });
  beforeEach(() =>
    store.transaction(async (manager) => {
      await manager.query('DELETE FROM tally');
      await manager.query('INSERT INTO tally VALUES (1, 0), (2, 0)');
    }),
  );
  afterAll(closeAll);

  it('loses no update among concurrent transactions of two processes', async () => {
    const lock = store.dialect === 'mariadb' ? 'FOR UPDATE' : '';
    const increment = async (manager: EntityManager) => {
      const [{ n }] = await manager.query(`SELECT n FROM tally WHERE id = 1 ${lock}`);
      await sleep(1);
      await manager.query('UPDATE tally SET n = ? WHERE id = 1', [Number(n) + 1]);
    };
    await Promise.all(Array.from({ length: 30 }, (_, at) => (at % 2 ? store : other).transaction(increment)));
    expect(await tallies(store)).toEqual([30, 0]);
  });

  it('rolls back a failed transaction, and nothing of one beside it', async () => {
    const outcomes = await Promise.allSettled([
      store.transaction(async (manager) => {
        await add(manager, 1);
        await sleep(10);
        throw new Error('changed my mind');
      }),
      store.transaction((manager) => add(manager, 2)),
    ]);
    expect(outcomes.map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
    expect(await tallies(store)).toEqual([0, 1]);
  });

  it('shows readers a change only after its commit, and then runs the hooks', async () => {
    const seen: number[][] = [];
    await store.transaction(async (manager) => {
      afterCommit(manager, async () => seen.push(await tallies(store)));
      await add(manager, 1);
      seen.push(await tallies(store));
    });
    expect(seen.map(String)).toEqual(['0,0', '1,0']);
  });

  it('runs no hook after a rollback', async () => {
    let ran = false;
    const failing = store.transaction((manager) => {
      afterCommit(manager, () => (ran = true));
      return manager.query('INSERT INTO tally VALUES (1, 0)');
    });
    expect(isDuplicateKey(await failing.catch((error: unknown) => error))).toBe(true);
    expect(ran).toBe(false);
  });

  it('keeps the commit, and runs later hooks, when a hook fails', async () => {
    await store.transaction(async (manager) => {
      afterCommit(manager, () => Promise.reject(new Error('no mail today')));
      afterCommit(manager, () => store.transaction((next) => add(next, 2)));
      await add(manager, 1);
    });
    expect(await tallies(store)).toEqual([1, 1]);
  });

  it('puts every letter in lower case, so that searches find the same on both databases', async () => {
    expect(await store.reader.query("SELECT lower('ÖZ Şahin') AS name, lower(NULL) AS absent")).toEqual([
      { name: 'öz şahin', absent: null },
    ]);
  });

  it('refuses a database that a newer version has migrated', async () => {
    const env = await emptyDatabase();
    const newer = await open(env);
    await newer.transaction((manager) =>
      manager.query("INSERT INTO gr_workflow_migration (timestamp, name) VALUES (1, 'Future9999999999999')"),
    );
    await expect(open(env)).rejects.toThrow(/newer version.*Future9999999999999/);
  });

  it('migrates once when several processes start together', async () => {
    const env = await emptyDatabase();
    await startTogether(env);
    const runs = await (
      await open(env)
    ).reader.query<{ n: number }[]>('SELECT count(*) AS n FROM gr_workflow_migration GROUP BY name');
    expect(new Set(runs.map(({ n }) => n))).toEqual(new Set([1]));
  });

  return () => ({ store, other });
}

describe('Store on SQLite', () => {
  const stores = storeContract(() => Promise.resolve({ GREENROOM_DATA_DIR: mkdtempSync(join(folder, 'd')) }));

  it('says that the database is busy when another process keeps the lock, and works afterwards', async () => {
    const { store, other } = stores();
    await other.transaction(async () => {
      const waiting = store.transaction((manager) => add(manager, 1), { patienceMs: 20 });
      await expect(waiting).rejects.toMatchObject({ reason: 'unavailable' });
    });
    await store.transaction((manager) => add(manager, 2));
    expect(await tallies(other)).toEqual([0, 1]);
  });

  it('still commits after SQLite has rolled a transaction back by itself for want of room', async () => {
    const { store, other } = stores();
    const limit = (pages: number) =>
      store.transaction((manager) => manager.query(`PRAGMA max_page_count = ${pages}`));
    await limit(1);
    const overfull = store.transaction((manager) =>
      manager.query('INSERT INTO tally VALUES (3, zeroblob(1000000))'),
    );
    await expect(overfull).rejects.toMatchObject({ code: 'SQLITE_FULL' });
    await limit(1e9);
    await expect(store.transaction(() => Promise.reject(new Error('refused')))).rejects.toThrow('refused');
    await store.transaction((manager) => add(manager, 2));
    expect(await tallies(other)).toEqual([0, 1]);
  });
});

describeWith(MARIADB_PROGRAMS, 'Store on MariaDB', () => {
  let mariaDb: MariaDb;
  beforeAll(async () => {
    mariaDb = await startMariaDb();
  });
  afterAll(() => mariaDb.stop());

  describe('in use', () => {
    const stores = storeContract(async () => ({ DATABASE_URL: await mariaDb.createDatabase() }));

    it('runs the victim of a deadlock again, and its hooks once', async () => {
      const { store } = stores();
      const gates = [gate(), gate()];
      const runs = { work: 0, hooks: 0 };
      const cross = (mine: number, theirs: number) =>
        store.transaction(async (manager) => {
          runs.work++;
          afterCommit(manager, () => runs.hooks++);
          await add(manager, mine);
          gates[mine - 1]!.release();
          await gates[theirs - 1]!.passed;
          await add(manager, theirs);
        });
      await Promise.all([cross(1, 2), cross(2, 1)]);
      expect(runs).toEqual({ work: 3, hooks: 2 });
      expect(await tallies(store)).toEqual([2, 2]);
    });

    it('fails a transaction that a crash cut short, and works again after the restart', async () => {
      const { store } = stores();
      const cutShort = store.transaction(async (manager) => {
        await add(manager, 1);
        await mariaDb.restart();
        await add(manager, 1);
      });
      const error = await cutShort.catch((thrown: unknown) => thrown);
      expect(isConnectionLost(error)).toBe(true);
      await store.transaction((manager) => add(manager, 2));
      expect(await tallies(store)).toEqual([0, 1]);
    });
  });

  describe('at start', () => {
    afterEach(closeAll);

    it('refuses a classic GeneNetwork database and leaves it as it was', async () => {
      await mariaDb.query('CREATE TABLE InbredSet (Id INT PRIMARY KEY, SpeciesId INT)');
      await expect(open({ DATABASE_URL: mariaDb.url })).rejects.toThrow(/classic GeneNetwork.*InbredSet/);
      expect(await mariaDb.query('SHOW TABLES')).toHaveLength(1);
    });

    it('names a database that it cannot open, without the password', async () => {
      const url = mariaDb.url.replace('root@', 'root:wrong-secret@');
      const error = await open({ DATABASE_URL: url }).catch((thrown: unknown) => thrown);
      expect(String(error)).toMatch(/Cannot open the database 127\.0\.0\.1.*Check DATABASE_URL/);
      expect(String(error)).not.toContain('wrong-secret');
    });
  });
});
