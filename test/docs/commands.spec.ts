import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { Open } from 'unzipper';
import { madeUpCross } from '../../modules/mapping/cross.fixture.js';
import { zipOf } from '../support/archives.js';
import { MAIN } from '../support/cli.js';
import { type Greenroom, type Role, startGreenroom } from '../support/greenroom.js';
import { describeWith } from '../support/programs.js';
import { promote } from '../support/submissions.js';
import { scriptAt, SHELL_BLOCKS } from './manual.js';

/** Each is marked in its page, with the reason. */
const NOT_RUN = [
  'README.md#greenroom',
  'docs/genenetwork.md#importing-a-classic-catalog',
  'docs/operating.md#running-in-production',
  'docs/performance.md#performance',
];

const RUN_BY_THE_TARBALL_SPEC = [
  'docs/genenetwork.md#upload-map-and-fetch-the-results',
  'docs/genenetwork.md#the-token',
];

interface Example {
  place: string;
  as?: Role;
  before?: () => Promise<unknown>;
  prints: RegExp;
  writes?: string[];
}

const cross = madeUpCross();
const pheno = cross.pheno.replace(/,[^,]+$/gm, '');
let app: Greenroom;
let cwd: string;

async function unzipBimbam() {
  await run('greenroom export 1 --format bimbam --output bimbam.zip');
  await (await Open.file(join(cwd, 'bimbam.zip'))).extract({ path: cwd });
}

async function promoteTheFirst() {
  const [submitter, curator] = [await app.as('submitter'), await app.as('curator')];
  await promote(submitter, curator, { id: 1 });
}

/** In this order, since the later ones use what the earlier ones made. */
const EXAMPLES: Example[] = [
  { place: 'docs/submitting.md#upload', prints: /48 samples/ },
  { place: 'docs/formats.md#exports', prints: /^$/, writes: ['converted.zip'] },
  { place: 'docs/api-and-cli.md#the-command-line', prints: /48 samples/, writes: ['clean.zip'] },
  { place: 'docs/rules-and-fixes.md#fixes', prints: /"changes":\{"count":\d\d/ },
  { place: 'docs/analysing.md#correlations', prints: /"name":"age"/ },
  {
    place: 'docs/formats.md#bimbam',
    before: unzipBimbam,
    prints: /number of analyzed individuals = 48/,
    writes: ['output/result.cXX.txt'],
  },
  { place: 'docs/api-and-cli.md#the-http-api', prints: /"title":"Tail length"/ },
  { place: 'docs/curating.md#chromosomes', as: 'curator', prints: /"added":2/ },
  {
    place: 'docs/genenetwork.md#the-read-api',
    before: promoteTheFirst,
    prints: new RegExp(`"Name":"BXD".*"value":${cross.weight[0]}`),
  },
  { place: 'docs/operating.md#accounts', prints: /^http\S+\n(.*\n)*http\S+\n\S{40,}\n$/ },
  { place: 'docs/operating.md#backup-and-restore', prints: /./, writes: ['restored/main.sqlite'] },
  { place: 'docs/operating.md#verify', prints: /Submission 1: intact/i },
];

async function run(script: string, role: Role = 'submitter') {
  const env = {
    PATH: [join(cwd, 'bin'), process.env.PATH].join(delimiter),
    GREENROOM_DATA_DIR: app.dataDir,
    GREENROOM_URL: app.url,
    GREENROOM_TOKEN: (await app.as(role)).token,
  };
  const running = promisify(execFile)('bash', ['--norc', '-euo', 'pipefail', '-c', script], { cwd, env });
  running.child.stdin?.end();
  return (await running).stdout;
}

it('accounts for every shell block of the manual', () => {
  const placesOf = (notRun: boolean) =>
    new Set(SHELL_BLOCKS.filter((block) => block.notRun === notRun).map(({ place }) => place));
  expect(placesOf(true)).toEqual(new Set(NOT_RUN));
  expect(placesOf(false)).toEqual(
    new Set([...EXAMPLES.map(({ place }) => place), ...RUN_BY_THE_TARBALL_SPEC]),
  );
});

describeWith(['bash', 'curl', 'gemma'], 'the commands of the manual', () => {
  beforeAll(async () => {
    app = await startGreenroom();
    cwd = join(app.dataDir, '..', 'shell');
    await mkdir(join(cwd, 'bin'), { recursive: true });
    await writeFile(join(cwd, 'bin/greenroom'), `#!/bin/sh\nexec '${process.execPath}' '${MAIN}' "$@"\n`, {
      mode: 0o755,
    });
    const files = {
      'study.zip': await zipOf({
        'study.yaml': 'pheno: pheno.csv\nphenocovar: traits.csv\ngeno: BXD.geno\n',
        'pheno.csv': pheno,
        'traits.csv':
          'id,description,units\nweight,Morphology: Body weight [g],g\nage,Aging: Age [days],days\n',
        'BXD.geno': cross.dotGeno,
      }),
      'pheno.csv': pheno.replace(/\d+\n$/, '50\n'),
      'mm39.chrom.sizes': 'chr1\t195000000\nchr2\t181000000\n',
      'password.txt': 'made-up password\n',
    };
    for (const [name, content] of Object.entries(files)) await writeFile(join(cwd, name), content);
  });
  afterAll(() => app.stop());

  it.each(EXAMPLES.map((example) => [example.place, example] as const))(
    'work as %s shows',
    async (place, { as, before, prints, writes = [] }) => {
      await before?.();
      expect(await run(scriptAt(place), as)).toMatch(prints);
      expect(writes.filter((name) => !existsSync(join(cwd, name)))).toEqual([]);
    },
  );
});
