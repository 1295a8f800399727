import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from '@jest/globals';
import Database from 'better-sqlite3';
import { unzipped } from './exports/exported.js';
import { tarballOf, workbookOf, zipOfEntries } from './support/archives.js';
import { MAIN, runCli } from './support/cli.js';
import { describeWith } from './support/programs.js';
import { describeWithPublicData, publicData } from './support/public-data.js';
import { CLEAN_FILES, tidyRows } from './support/submissions.js';

const folder = mkdtempSync(join(tmpdir(), 'greenroom-check-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name: string, content: string | Buffer) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

describe('greenroom check', () => {
  it('exits with 0 for clean loose files', async () => {
    const paths = Object.entries(CLEAN_FILES).map(([name, content]) => saved(name, content));
    expect(await runCli(['check', ...paths])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('5 values: 0 errors'),
    });
  });

  it('exits with 1 for errors, and says where they are', async () => {
    const { code, stdout } = await runCli(['check', saved('bad.csv', 'id,weight\nS1,12 mg\n')]);
    expect([code, stdout]).toEqual([
      1,
      expect.stringContaining('bad.csv, line 2, column 2: “12 mg” is not a number.'),
    ]);
  });

  // The bundled program loads these readers' libraries in another way than their own specs do.
  it.each([
    ['deflate64.zip', () => zipOfEntries([{ name: 'pheno.csv', content: 'id,a\nS1,1\n', method: 9 }])],
    ['bundle.tar.gz', () => tarballOf({ 'pheno.csv': 'id,a\nS1,1\n' })],
    [
      'book.xlsx',
      () =>
        workbookOf({
          pheno: [
            ['id', 'a'],
            ['S1', 1],
          ],
        }),
    ],
  ])('opens %s', async (name, make) => {
    const { stdout } = await runCli(['check', saved(name, await make()), '--json']);
    expect(JSON.parse(stdout).counts.values).toBe(1);
  });

  it('exits with 2 for a file that is not there', async () => {
    expect(await runCli(['check', join(folder, 'absent.csv')])).toMatchObject({ code: 2, stdout: '' });
  });
});

describe('greenroom convert', () => {
  it('writes every value exactly, whatever metadata is missing', async () => {
    const path = saved('exact.csv', 'id,007,=sum\nS1,0,1.10\nS2,NA,-1e-7\n');
    expect(await runCli(['convert', path, '--to', 'tidy'])).toMatchObject({
      code: 0,
      stdout: "trait\tsample\tvalue\tse\tn\n007\tS1\t0\t\t\n'=sum\tS1\t1.1\t\t\n'=sum\tS2\t-1e-7\t\t\n",
    });
  });

  it.each(['id,a\nS1,<0.05\n', 'id,a,b\nS1,1,2\nS2,3\nS3,4,5\n'])(
    'exits with 1 and the cause for %j',
    async (text) => {
      expect(await runCli(['convert', saved('unread.csv', text), '--to', 'tidy'])).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('unread.csv, line'),
      });
    },
  );

  it('says what it assumed, and warns of a row of totals that it writes as a sample', async () => {
    const path = saved('totals.csv', 'id;weight\nS1;1,5\nS2;2\nS3;4\nTotal;7,5\n');
    const { code, stderr } = await runCli(['convert', path, '--to', 'tidy']);
    expect([code, stderr.match(/(?<=\[)[a-z.]+(?=\])/g)]).toEqual([0, ['layout.summary', 'file.assumed']]);
  });

  const cross = () => [
    saved('cross.json', JSON.stringify({ pheno: 'p.csv', geno: 'g.csv', gmap: 'm.csv', crosstype: 'f2' })),
    saved('p.csv', 'id,weight\nS1,0\nS2,<2\nS3,-1e-300\n'),
    saved('g.csv', 'id,m1\nS1,A\nS2,H\n'),
    saved('m.csv', 'id,chr,pos,Marker\nm1,1,0.5,x\n'),
  ];

  it('judges only what the format writes, and says what it leaves out', async () => {
    expect(await runCli(['convert', ...cross(), '--to', 'geno'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('1\tm1\t0.5\tNA\tA\tH\n'),
      stderr: expect.stringContaining('Left out: traits'),
    });
  });

  it('writes plain SQLite tables, with the unread cells apart', async () => {
    const output = join(folder, 'cross.sqlite');
    expect((await runCli(['convert', ...cross(), '--to', 'sqlite', '--output', output])).code).toBe(1);
    const database = new Database(output);
    const rows = (table: string) => database.prepare(`SELECT * FROM ${table}`).raw().all();
    expect(['trait_values', 'markers', 'calls', 'unread_cells'].map(rows)).toEqual([
      [
        [1, 'weight', 'S1', 0, null, null],
        [1, 'weight', 'S3', -1e-300, null, null],
      ],
      [[1, 'm1', '1', 0.5, 'x']],
      [
        [1, 'm1', 'S1', -1],
        [1, 'm1', 'S2', 0],
      ],
      [['trait', 1, 'weight', 'S2', 'value', '<2']],
    ]);
    database.close();
  });

  it('exits with 2, and writes nothing, if the format cannot hold the data or the output is an input', async () => {
    const path = saved('kept.csv', 'id,a\nS1,1\n');
    expect(await runCli(['convert', path, '--to', 'geno'])).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining('has none'),
    });
    expect((await runCli(['convert', path, '--to', 'tidy', '--output', path])).code).toBe(2);
    expect(readFileSync(path, 'utf8')).toBe('id,a\nS1,1\n');
  });
});

describeWith(['script'], 'greenroom convert on a terminal', () => {
  it('refuses to write a binary format', () => {
    const env = { ...process.env, NODE: process.execPath, MAIN, FILE: saved('tty.csv', 'id,a\nS1,1\n') };
    const command = '"$NODE" "$MAIN" convert "$FILE" --to rqtl2';
    expect(spawnSync('script', ['-qec', command, '/dev/null'], { env, encoding: 'utf8' })).toMatchObject({
      status: 2,
      stdout: expect.stringContaining('Give --output FILE'),
    });
  });
});

describeWith(['gemma'], 'a BIMBAM export', () => {
  it('gives GEMMA the maternal allele’s frequency and effect', async () => {
    const calls = 'AAAAAABBHHAAAAAABBHH'.split('');
    const rows = (cell: (call: string, at: number) => string | number) =>
      calls.map((call, at) => `S${at},${cell(call, at)}\n`);
    const paths = [
      saved('gemma.json', JSON.stringify({ pheno: 'y.csv', geno: 'x.csv', pmap: 'mb.csv', crosstype: 'f2' })),
      saved(
        'y.csv',
        `id,y\n${rows((call, at) => 3 * 'BHA'.indexOf(call) + (at < 10 ? 0.5 : -0.5))
          .reverse()
          .join('')}`,
      ),
      saved('x.csv', `id,m1\n${rows((call) => call).join('')}`),
      saved('mb.csv', 'id,chr,pos\nm1,2,1.5\n'),
    ];
    await runCli(['convert', ...paths, '--to', 'bimbam', '--output', join(folder, 'bimbam.zip')]);
    for (const [name, text] of Object.entries(await unzipped(readFileSync(join(folder, 'bimbam.zip')))))
      saved(name, text);
    execFileSync('gemma', ['-g', 'geno.txt', '-p', 'pheno.txt', '-a', 'markers.txt', '-lm', '1'], {
      cwd: folder,
      stdio: 'ignore',
    });
    const [result] = tidyRows(readFileSync(join(folder, 'output/result.assoc.txt'), 'utf8'));
    expect(result).toMatchObject({
      chr: '2',
      ps: '1500000',
      allele1: 'A',
      af: '0.700',
      beta: '3.000000e+00',
    });
  });
});

describeWithPublicData('the public bundles', () => {
  it.each([
    [
      'bxd.zip',
      { samples: 198, traits: 5806, values: 212_415, markers: 7320, calls: 1_449_360 },
      1832560075.151197,
    ],
    ['iron.zip', { samples: 284, traits: 2, values: 568, markers: 66, calls: 14_093 }, 132549.69],
    ['grav2.zip', { samples: 162, traits: 241, values: 39_042, markers: 234, calls: 37_363 }, 2681410.561893],
    ['DOex.zip', { samples: 261, traits: 1, values: 261, markers: 322, calls: 82_281 }, 21856.47],
  ])('%s gives the counts and the sum that an independent reader found', async (name, counts, sum) => {
    expect(JSON.parse((await runCli(['check', publicData(name), '--json'])).stdout).counts).toEqual(counts);
    const rows = tidyRows((await runCli(['convert', publicData(name), '--to', 'tidy'])).stdout);
    expect(rows.reduce((total, { value }) => total + Number(value), 0) / sum).toBeCloseTo(1, 11);
  });

  it.each([
    // Its H is not a declared code, and must come back as the same unread cells.
    ['bxd.zip', 1_449_360 - 117_497, 1],
    ['iron.zip', 14_093, 0],
    ['grav2.zip', 37_363, 0],
    ['DOex.zip', 82_281, 0],
  ])('%s is the same data after it is exported and read again', async (name, calls, exitCode) => {
    const convert = async (input: string, format: string, output: string) => {
      const { code, stderr } = await runCli([
        'convert',
        input,
        '--kind',
        'cross',
        '--to',
        format,
        '-o',
        join(folder, output),
      ]);
      if (code !== exitCode) throw new Error(stderr);
      return join(folder, output);
    };
    const [before, after] = await Promise.all([
      convert(publicData(name), 'sqlite', 'before.sqlite'),
      convert(publicData(name), 'rqtl2', 'again.zip').then((bundle) =>
        convert(bundle, 'sqlite', 'after.sqlite'),
      ),
    ]);
    const database = new Database(before);
    database.prepare('ATTACH ? AS again').run(after);
    const column = (sql: string) => database.prepare(sql).pluck().all();
    expect(column('SELECT count(*) FROM again.calls')).toEqual([calls]);
    for (const table of column('SELECT name FROM main.sqlite_schema') as string[]) {
      if (table === 'about') continue;
      const columns = column(`SELECT name FROM pragma_table_info('${table}', 'main')`) as string[];
      const same = columns.map((each) => `a."${each}" IS b."${each}"`).join(' AND ');
      const [matching] = column(
        `SELECT count(*) FROM main.${table} a JOIN again.${table} b ON a.rowid = b.rowid AND ${same}`,
      );
      const sizes = column(
        `SELECT count(*) FROM main.${table} UNION ALL SELECT count(*) FROM again.${table}`,
      );
      expect([table, ...sizes]).toEqual([table, matching, matching]);
    }
    database.close();
  });
});
