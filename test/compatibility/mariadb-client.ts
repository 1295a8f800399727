import { execFileSync } from 'node:child_process';
import { requireProgram } from '../support/programs.js';

function runClient(program: string, url: string, args: string[], input?: string) {
  const { hostname, port, username, pathname } = new URL(url);
  const connection = [
    '--no-defaults',
    `--host=${hostname}`,
    `--port=${port}`,
    `--user=${username}`,
    '--default-character-set=utf8mb4',
  ];
  return execFileSync(requireProgram(program), [...connection, ...args, pathname.slice(1)], {
    input,
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 64e6,
  });
}

/** Its comments and the definers of its triggers are left out, since they name the host and the account. */
export function dumpDatabase(url: string) {
  return runClient('mariadb-dump', url, ['--skip-comments', '--hex-blob']).replace(
    /\/\*!\d+ DEFINER=.*?\*\/ ?/g,
    '',
  );
}

export function loadDump(url: string, sql: string) {
  runClient('mariadb', url, [], sql);
}
