import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from '@jest/globals';
import { runCli } from './support/cli.js';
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
});
