import { randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from '@jest/globals';
import {
  bimbamGenotypes,
  type ExportMatrix,
  type ExportRequest,
  prepareExport,
  stagedSource,
  Survey,
} from '../../modules/exports/index.js';
import { emptyCells } from '../../modules/staging/index.js';
import { bundleOf, stage } from '../support/staged.js';
import { exported, prepared, unzipped } from './exported.js';

const TABLES = {
  pheno: 'id,weight,=dose\nS3,-1.5,0\nS 1,<2,1e-7\nS9,4,NA\n',
  phenose: 'id,weight,=dose\nS3,0.25,NA\n',
  geno: 'id,m1,m 2,#m3,m4\nS 1,B,H,D,B\nS2,D,notB,?,B\nS3,NA,B,H,D\n',
  gmap: 'id,chr,pos\nm1,1,0\nm 2,X,5\n"#m3",1,7.5\n',
  pmap: 'id,chr,pos\nm1,1,3.000001\nm 2,X,9\n',
  covar: 'id,sex,change\nS 1,f,-3\nS2,m,+\n',
};
const CONTROL = {
  crosstype: 'f2',
  genotypes: { B: 1, H: 2, D: 3, notB: 5 },
  sex: { covar: 'sex', f: 'female', m: 'male' },
};
const cross = (tables = {}, control = {}) =>
  stage(bundleOf({ ...TABLES, ...tables }, { ...CONTROL, ...control }), { target: { kind: 'cross' } });

describe('csv', () => {
  it.each<[ExportRequest, string]>([
    [{}, "id,weight,'=dose\r\nS3,-1.5,0\r\nS 1,'<2,1e-7\r\nS9,4,\r\n"],
    [{ layer: 'se' }, "id,weight,'=dose\r\nS3,0.25,\r\nS 1,,\r\nS9,,\r\n"],
    [{ part: 'genotypes' }, "id,S3,S 1,S2\r\nm1,,B,D\r\nm 2,B,H,notB\r\n'#m3,H,D,'?\r\nm4,D,B,B\r\n"],
    [{ part: 'samples' }, "id,sex,change\r\nS 1,female,-3\r\nS2,male,'+\r\n"],
  ])('writes %j as Excel reads it', async (options, text) => {
    expect((await exported(await cross(), { format: 'csv', ...options })).text).toBe(`\uFEFF${text}`);
  });

  it('makes no number of a cell that was ambiguous in its own file', async () => {
    const { text, notes } = await exported(await stage({ 'pheno.csv': 'id;a\nS1;12,5\nS2;1.234\n' }), {
      format: 'csv',
    });
    expect([text, notes]).toEqual([
      expect.stringContaining("S1,12.5\r\nS2,'1.234"),
      [expect.stringContaining('1 cell could not be read')],
    ]);
  });
});

describe('geno', () => {
  it('keeps each chromosome together, has no space in a name, and says what it drops', async () => {
    const { text, notes } = await exported(await cross(), { format: 'geno' });
    expect(text.split('\n').filter((line) => !line.startsWith('# '))).toEqual([
      ...['@name:Made_up__1', '@type:intercross', '@mat:B', '@pat:D', '@het:H', '@unk:U', '@text_guard:yes'],
      'Chr\tLocus\tcM\tMb\tS3\tS_1\tS2',
      '1\tm1\t0\t3.000001\tU\tB\tD',
      "1\t'#m3\t7.5\tNA\tH\tD\tU",
      'X\tm_2\t5\t9\tB\tH\tU',
      '',
    ]);
    expect(notes).toEqual(
      [
        '1 cell could not be read',
        'rule out one parent',
        'without a chromosome',
        'written as NA',
        'underscores',
        'Left out: traits',
      ].map((words) => expect.stringContaining(words)),
    );
    for (const note of notes) expect(text).toContain(`# ${note}\n`);
    const again = await stage({ 'study.geno': text }, { target: { kind: 'genotypes' } });
    expect(again.cells('value', 'marker')).toEqual({
      m1: { S_1: -1, S2: 1 },
      '#m3': { S3: 0, S_1: 1 },
      m_2: { S3: -1, S_1: 0 },
    });
  });

  it('never lets a parent’s symbol stand for unknown', async () => {
    const staged = await cross(
      { geno: 'id,m1\nS1,U\nS2,NA\nS4,V\n' },
      { crosstype: 'risib', genotypes: { U: 1, V: 2 } },
    );
    expect((await exported(staged, { format: 'geno' })).text).toMatch(/@mat:A\n@pat:B\n.*\tA\tU\tB\n$/s);
  });
});

describe('bimbam', () => {
  it('counts maternal alleles, and lines the phenotypes up with the genotyped samples', async () => {
    expect(await unzipped((await exported(await cross(), { format: 'bimbam' })).bytes)).toEqual({
      'samples.txt': 'S3\nS_1\nS2\n',
      'geno.txt': "m1, B, D, NA, 2, 0\nm_2, B, D, 2, 1, NA\n'#m3, B, D, 1, 0, NA\nm4, B, D, 0, 2, 2\n",
      'markers.txt': "m1, 3000001, 1\nm_2, 9000000, X\n'#m3, NA, 1\nm4, NA, NA\n",
      'pheno.txt': '-1.5\t0\nNA\t1e-7\nNA\tNA\n',
      'traits.txt': "weight\n'=dose\n",
      'README.txt': expect.stringMatching(
        /not curated.*2 cells could not be read.*without genotypes are left out \(1 sample\).*standard errors/s,
      ),
    });
  });

  it('has GeneNetwork’s coding on request', async () => {
    const markers = await Survey.of(stagedSource((await cross()).staging, { name: 'study' }), 'marker');
    expect((await bimbamGenotypes(markers!, { maternal: 1 }).next()).value).toMatch(
      /^m1, B, D, NA, 1, 0\nm_2, B, D, 1, 0.5, NA\n/,
    );
  });
});

describe('rqtl2', () => {
  it.each([
    ['id,sex\nS 1,f\nS2,m\nS3,m\n', { covar: 'sex', female: 'female', male: 'male' }],
    ['id,sex\nS 1,f\nS2,m\n', undefined],
  ])('declares sex only if every genotyped sample has one, as R/qtl2 demands', async (covar, sex) => {
    const files = await unzipped((await exported(await cross({ covar }), { format: 'rqtl2' })).bytes);
    expect(JSON.parse(files['control.json']!).sex).toEqual(sex);
  });
});

describe('any export', () => {
  const fourWay = () =>
    cross({ geno: 'id,m1\nS1,AC\nS2,BD\n' }, { crosstype: '4way', genotypes: { AC: 1, BD: 4 } });
  it.each([
    [
      { format: 'geno' },
      () => stage(bundleOf({ pheno: TABLES.pheno })),
      'holds genotypes, and this data has none',
    ],
    [{ format: 'geno' }, () => stage(bundleOf({ geno: TABLES.geno }, CONTROL)), 'has no map'],
    [{ format: 'geno' }, fourWay, 'two alleles'],
    [{ format: 'bimbam' }, fourWay, 'two alleles'],
    [{ format: 'bimbam' }, () => cross({ geno: 'id,m1\na b,B\na_b,D\n' }), 'would be one sample'],
    [{ format: 'csv', layer: 'n' }, () => cross(), 'no numbers of individuals'],
    [{ format: 'rqtl2', layer: 'se' }, () => cross(), 'no choice of layer'],
  ] as const)('refuses %j before its first byte where it cannot be met', async (request, staged, words) => {
    await expect(prepared(await staged(), request)).rejects.toThrow(words);
  });

  it('reads no further than its reader does, and lets go when that leaves', async () => {
    const source = stagedSource(
      (await stage(bundleOf({ pheno: 'id,S1\np,1\n' }), { target: { kind: 'expression' } })).staging,
      { name: 'study' },
    );
    let read = 0;
    const trait: ExportMatrix = {
      ...source.matrices.trait!,
      *rows() {
        for (read = 0; read < 400; read++)
          yield {
            name: randomBytes(32_768).toString('hex'),
            fields: new Map(),
            inData: true,
            cells: emptyCells(),
          };
      },
    };
    const { chunks } = await prepareExport({ ...source, matrices: { trait } }, { format: 'rqtl2' }, '');
    let bytes = 0;
    for await (const chunk of chunks) if ((bytes += chunk.length) > 5000) break;
    expect(read).toBeLessThan(200);
  });

  it('can step aside after each trait, though none of them gives a row', async () => {
    const { staging } = await stage(bundleOf({ pheno: 'id,a,b,c\nS1,?,?,?\n' }));
    const batches = stagedSource(staging, { name: 'study' }).matrices.trait!.tidyRows();
    expect([...(batches as Iterable<unknown>)]).toEqual([[], [], []]);
  });

  it('gives a very long line in pieces', async () => {
    const values = Array.from({ length: 6000 }, (_, at) => (at + 1) / 7);
    const names = values.map((_, at) => `t${at}`);
    const staged = await stage(bundleOf({ pheno: `id,${names.join()}\nS1,${values.join()}\n` }));
    const pieces = [];
    for await (const chunk of (await prepared(staged, { format: 'csv' })).chunks) pieces.push(chunk);
    expect(pieces.join('')).toBe(`\uFEFFid,${names.join()}\r\nS1,${values.join()}\r\n`);
    expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(40_000);
  });

  it('stops for a client that leaves before the first byte', async () => {
    const client = new AbortController();
    const source = { ...stagedSource((await cross()).staging, { name: 'study' }), abandoned: client.signal };
    const { chunks } = await prepareExport(source, { format: 'csv' }, '');
    client.abort(new Error('It has left.'));
    await expect(buffer(chunks)).rejects.toThrow('It has left.');
    await expect(prepareExport(source, { format: 'csv' }, '')).rejects.toThrow('It has left.');
  });

  it('fails, and does not end as if whole, if features go while it is written', async () => {
    const staged = await cross();
    const { chunks } = await prepared(staged, { format: 'rqtl2' });
    staged.staging.features.delete(staged.staging.features.named('trait', 'weight')[0]!.id);
    await expect(buffer(chunks)).rejects.toThrow('changed while it was being exported');
  });
});
