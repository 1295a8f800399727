// Lets `npm start` and `npm test` work on a fresh clone. It runs before anything is installed, so it imports only Node.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SOURCES = [
  'src',
  'modules',
  'migrations',
  'views',
  'scripts/build-assets.js',
  'package-lock.json',
  'tsconfig.json',
  'tsconfig.build.json',
];
/** npm writes this last, so an install that was cut short has none. */
const INSTALLED = 'node_modules/.package-lock.json';
const BUILT = ['dist/src/main.js', 'dist/assets/greenroom.css'];

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function changedAt(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  const built = readdirSync(path).filter((name) => !name.startsWith('.') && !name.endsWith('.spec.ts'));
  return Math.max(0, ...built.map((name) => changedAt(join(path, name))));
}

function npm(notice, args) {
  console.error(notice);
  // Windows starts npm only through a shell. Standard output is kept for the command that follows.
  const { status, error } = spawnSync('npm', args, { stdio: [0, 2, 2], shell: process.platform === 'win32' });
  if (status === 0) return;
  console.error(`npm ${args.join(' ')} failed${error ? `: ${error.message}` : '; its messages are above'}.`);
  process.exit(status ?? 1);
}

function isInstalled() {
  return existsSync(INSTALLED) && changedAt(INSTALLED) >= changedAt('package-lock.json');
}

function isBuilt() {
  const builtAt = Math.min(...BUILT.map(changedAt));
  return SOURCES.every((path) => changedAt(path) <= builtAt);
}

// The published package comes built, and has no sources.
if (existsSync('src')) {
  // Installing runs `prepare`, which builds.
  if (!isInstalled() || (!isBuilt() && !existsSync('node_modules/typescript'))) {
    npm('Installing packages. The first time takes a few minutes.', [
      'ci',
      '--include=dev',
      '--no-audit',
      '--no-fund',
    ]);
  }
  if (!isBuilt()) npm('Building Greenroom.', ['run', '--silent', 'build']);
}
