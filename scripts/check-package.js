// Installs Greenroom outside the checkout, in the ways that deploy/README.md gives, and tries what was installed.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync } from 'node:fs';
import { readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { create as createTar } from 'tar';
import { tryInstalled } from './try-installed.js';

const CHECKOUT = join(import.meta.dirname, '..');
const ADDON = 'build/Release/better_sqlite3.node';
const NOT_FOR_USERS = /^(dist\/)?(test|bench)\/|\.(spec|fixture)\.js$|\.(ts|map|tsbuildinfo)$/;

const {
  values: flags,
  positionals: [givenTarball],
} = parseArgs({
  allowPositionals: true,
  options: { git: { type: 'boolean' }, compile: { type: 'boolean' } },
});
const scratch = mkdtempSync(join(tmpdir(), 'greenroom-package-'));
const copy = join(scratch, 'source');

function run(cwd, program, args, env = {}) {
  const options = { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'inherit'] };
  return execFileSync(program, args, { ...options, encoding: 'utf8' });
}

/** Packing rebuilds dist/, so it is done on a copy. The copy has the changes that are not committed yet. */
function copyCheckout() {
  const paths = run(CHECKOUT, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const path of paths.split('\0')) {
    if (path && existsSync(join(CHECKOUT, path))) cpSync(join(CHECKOUT, path), join(copy, path));
  }
  return copy;
}

function sqliteOf(root) {
  const manifest = createRequire(join(root, 'package.json')).resolve('better-sqlite3/package.json');
  return { folder: dirname(manifest), version: JSON.parse(readFileSync(manifest, 'utf8')).version };
}

/** Gives the environment in which better-sqlite3's own install script finds a binary, or compiles one. */
function provideSqlite() {
  if (flags.compile) {
    console.log('Compiling better-sqlite3, which takes a few minutes.');
    return { npm_config_build_from_source: 'true' };
  }
  const { folder, version } = sqliteOf(CHECKOUT);
  const target = `node-v${process.versions.modules}-${process.platform}-${process.arch}`;
  const file = join(scratch, `better-sqlite3-v${version}-${target}.tar.gz`);
  createTar({ file, cwd: folder, gzip: true, sync: true }, [ADDON]);
  console.log(`Reusing the checkout's compiled better-sqlite3 ${version}. Add --compile to build it afresh.`);
  return { npm_config_better_sqlite3_local_prebuilds: scratch };
}

function install(cwd, args) {
  run(cwd, 'npm', ['install', '--no-audit', '--no-fund', '--loglevel=error', ...args], {
    ...provideSqlite(),
    SCARF_ANALYTICS: 'false',
  });
}

function pack() {
  const source = copyCheckout();
  symlinkSync(join(CHECKOUT, 'node_modules'), join(source, 'node_modules'));
  return join(source, run(source, 'npm', ['pack', '--silent']).trim().split('\n').at(-1));
}

function installFromTarball(prefix) {
  const tarball = givenTarball ? resolve(givenTarball) : pack();
  install(prefix, ['--global', '--prefix', prefix, '--allow-scripts=better-sqlite3', tarball]);
  return { root: join(prefix, 'lib/node_modules/greenroom'), program: join(prefix, 'bin/greenroom') };
}

function installFromGit(project) {
  const source = copyCheckout();
  const git = (...args) =>
    run(source, 'git', ['-c', 'user.name=Package check', '-c', 'user.email=check@example.org', ...args]);
  git('init', '--quiet', '--initial-branch=main');
  git('add', '--all');
  git('commit', '--quiet', '--no-gpg-sign', '--message=Copy the checkout');
  writeFileSync(join(project, 'package.json'), JSON.stringify({ allowScripts: { 'better-sqlite3': true } }));
  install(project, [`git+${pathToFileURL(source)}`]);
  return {
    root: join(project, 'node_modules/greenroom'),
    program: join(project, 'node_modules/.bin/greenroom'),
  };
}

function filesIn(root) {
  return readdirSync(root, { recursive: true }).filter((path) => !path.startsWith('node_modules'));
}

function checkContents(root) {
  const files = filesIn(root);
  const surplus = files.filter((path) => NOT_FOR_USERS.test(path));
  assert.deepEqual(surplus, [], 'The package holds files that only developers need.');
  const missing = filesIn(join(CHECKOUT, 'views'))
    .filter((path) => path.endsWith('.hbs'))
    .filter((path) => !files.includes(join('views', path)));
  assert.deepEqual(missing, [], 'The package lacks templates.');

  const { version } = sqliteOf(root);
  if (!flags.compile && version !== sqliteOf(CHECKOUT).version) {
    console.log(`npm chose better-sqlite3 ${version}, so the checkout's was not reused after all.`);
  }
}

try {
  console.log(`Installing from ${flags.git ? 'a local git URL' : "npm pack's tarball"} in ${scratch}.`);
  const target = join(scratch, 'installed');
  mkdirSync(target);
  const { root, program } = (flags.git ? installFromGit : installFromTarball)(target);
  checkContents(root);
  // Nothing that was installed may lean on the sources.
  rmSync(copy, { recursive: true, force: true });
  await tryInstalled(program, join(scratch, 'trial'));
  console.log('The package works.');
} catch (error) {
  console.error(`The package check failed. Its files are kept in ${scratch}.`);
  throw error;
}
rmSync(scratch, { recursive: true });
