// Lets `npm start` and `npm test` work on a fresh clone. It runs before anything is installed, so it imports only Node.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SOURCES = [
  'src',
  'modules',
  'migrations',
  'views',
  'scripts/build-assets.js',
  'scripts/bundle-program.js',
  'package-lock.json',
  'tsconfig.json',
  'tsconfig.build.json',
];
/** npm writes this last, so an install that was cut short has none. */
const INSTALLED = 'node_modules/.package-lock.json';
const BUILT = ['dist/greenroom.js', 'dist/assets/greenroom.css'];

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

function packagesIn(lockFile) {
  return existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, 'utf8')).packages : {};
}

/** Compares versions rather than times, since a needless install costs minutes. */
function isInstalled({ withDev }) {
  const installed = packagesIn(INSTALLED);
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional, dev, devOptional }]) =>
      path === '' || optional || devOptional || (dev && !withDev) || installed[path]?.version === version,
  );
}

function isBuilt() {
  const builtAt = Math.min(...BUILT.map(changedAt));
  return SOURCES.every((path) => changedAt(path) <= builtAt);
}

// The published package comes built, and has no sources.
if (existsSync('src')) {
  const withDev = process.env.npm_lifecycle_event !== 'start' || !isBuilt();
  if (!isInstalled({ withDev })) {
    // This also builds, through `prepare`.
    npm('Installing packages. The first time takes a few minutes.', [
      'ci',
      '--include=dev',
      '--no-audit',
      '--no-fund',
    ]);
  }
  if (!isBuilt()) npm('Building Greenroom.', ['run', '--silent', 'build']);
}
