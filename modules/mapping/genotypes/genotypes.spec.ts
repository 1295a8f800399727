import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, it } from '@jest/globals';
import { bundleOf, stage } from '../../../test/support/staged.js';
import { DEFAULT_READING_LIMITS } from '../../formats/index.js';
import { madeUpCross } from '../cross.fixture.js';
import type { Genotypes } from '../engine/genotypes.js';
import { stagedGenotypes } from './called.js';
import { withFolderGenotypes } from './folder-genotypes.js';
import { GenotypeFolder } from './genotype-folder.js';

const cross = madeUpCross();
const root = mkdtempSync(join(tmpdir(), 'greenroom-genotypes-'));
afterAll(() => rmSync(root, { recursive: true, force: true }));

const path = join(root, 'folder');
mkdirSync(path);
for (const [name, content] of Object.entries({
  '../outside.geno': cross.dotGeno,
  'BXD.geno': cross.dotGeno,
  'lines.json': JSON.stringify({ ...cross.control, geno: 'calls.csv', pmap: 'map.csv', pheno: 'absent.csv' }),
  'calls.csv': cross.tables.geno,
  'map.csv': cross.tables.pmap,
  'stray.csv': cross.tables.geno,
  'panel_geno.txt.gz': gzipSync(cross.bimbam.geno),
  'panel_snps.txt': cross.bimbam.snps,
  'panel_samples.txt': cross.bimbam.samples,
  'nameless_geno.txt': cross.bimbam.geno,
  'nameless_snps.txt': cross.bimbam.snps,
  'cut_geno.txt.gz': gzipSync(cross.bimbam.geno).subarray(0, 200),
  'cut_snps.txt': cross.bimbam.snps,
  'cut_samples.txt': cross.bimbam.samples,
})) {
  writeFileSync(join(path, name), content);
}

async function plain({ samples, markers, notes = [] }: Genotypes) {
  const rows = [];
  for await (const { name, chr, bp, dosages } of markers)
    rows.push({ name, chr, mb: bp! / 1e6, dosages: [...dosages] });
  return { samples, markers: rows, notes };
}

async function read(name: string) {
  const set = await (await GenotypeFolder.open(path)).find(name);
  return (
    set &&
    withFolderGenotypes(
      set,
      { scratch: mkdtempSync(join(root, 'scratch-')), limits: DEFAULT_READING_LIMITS },
      plain,
    )
  );
}

describe('the genotype folder', () => {
  it.each(['BXD.geno', 'bxd', 'lines.json', 'calls.csv', 'panel_geno.txt.gz', 'panel'])(
    'gives the same dosages from %s',
    async (name) => {
      expect(await read(name)).toEqual({ samples: cross.samples, markers: cross.markers, notes: [] });
    },
  );

  it.each(['../outside.geno', join(root, 'outside.geno'), './BXD.geno', '..'])(
    'knows bare names only, not %s',
    async (name) => {
      expect(await read(name)).toBeUndefined();
    },
  );

  it.each([
    ['stray.csv', 'no R/qtl2 control file lists “stray.csv”'],
    ['nameless', 'no list of its samples beside it, named “nameless_samples.txt”'],
    ['cut', 'the file cannot be read'],
  ])('says what is wrong with %s', async (name, message) => {
    await expect(read(name)).rejects.toThrow(message);
  });
});

describe('staged calls', () => {
  it('count the maternal allele, and are missing where they give no dosage', async () => {
    const files = bundleOf({ geno: 'id,m1\nS1,A\nS2,H\nS3,B\nS4,C\nS5,?\nS6,NA\n' }, { crosstype: 'f2' });
    const { staging } = await stage(files, { target: { kind: 'genotypes' } });
    expect([...(stagedGenotypes(staging).markers as Iterable<object>)]).toMatchObject([
      { dosages: Float64Array.of(2, 1, 0, NaN, NaN, NaN), unusable: 2 },
    ]);
  });
});
