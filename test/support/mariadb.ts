import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cp, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { createConnection } from 'mysql2/promise';
import { PrivateServer } from './private-server.js';
import { requireProgram } from './programs.js';

export const MARIADB_PROGRAMS = ['mariadbd', 'mariadb-install-db'];
export type MariaDb = Awaited<ReturnType<typeof startMariaDb>>;

function commonArgs(folder: string) {
  return [
    '--no-defaults',
    `--datadir=${join(folder, 'data')}`,
    `--tmpdir=${folder}`,
    '--skip-name-resolve',
    '--innodb-log-file-size=32M',
    ...(process.getuid?.() === 0 ? ['--user=root'] : []),
  ];
}

function initialise(folder: string) {
  return promisify(execFile)(requireProgram('mariadb-install-db'), [
    ...commonArgs(folder),
    '--auth-root-authentication-method=normal',
    '--skip-test-db',
  ]);
}

/** Within a run of the tests, the first server's new data folder is kept for the others to copy. */
async function fillDataFolder(folder: string) {
  const [data, spare] = [join(folder, 'data'), join(folder, 'spare')];
  const kept = process.env.TEST_RUN_FOLDER && join(process.env.TEST_RUN_FOLDER, 'mariadb-data');
  if (kept && existsSync(kept)) return cp(kept, data, { recursive: true });
  await initialise(folder);
  if (!kept) return;
  await cp(data, spare, { recursive: true });
  await rename(spare, kept).catch((error: unknown) => {
    // Another suite may have been quicker.
    if (!existsSync(kept)) throw error;
  });
}

/** `url` names an empty database. `restart` is a crash: what was committed survives it. */
export async function startMariaDb({ args = [] }: { args?: string[] } = {}) {
  const server = new PrivateServer({
    program: 'mariadbd',
    args: (folder, port) => [
      ...commonArgs(folder),
      '--bind-address=127.0.0.1',
      `--port=${port}`,
      `--socket=${join(folder, 'socket')}`,
      `--pid-file=${join(folder, 'pid')}`,
      // Commits survive the death of the process, which is all that tests do to it.
      '--innodb-flush-log-at-trx-commit=2',
      ...args,
    ],
    ready: /ready for connections/,
  });
  await server.start(() => fillDataFolder(server.folder));

  const root = `mysql://root@127.0.0.1:${server.port}`;
  async function run(uri: string, sql: string, values: unknown[] = []) {
    const connection = await createConnection({ uri });
    try {
      return (await connection.query(sql, values))[0] as any[];
    } finally {
      await connection.end();
    }
  }
  let databases = 0;
  async function createDatabase() {
    const name = `greenroom_${++databases}`;
    await run(root, `CREATE DATABASE ${name}`);
    return `${root}/${name}`;
  }

  const url = await createDatabase();
  return {
    url,
    createDatabase,
    /** Gives the rows of one statement, run in the first database unless another's URL is given. */
    query: (sql: string, values: unknown[] = [], database = url) => run(database, sql, values),
    restart: (whileDown?: () => Promise<unknown>) => server.restart(whileDown),
    stop: () => server.stop(),
  };
}
