import { readFile } from 'node:fs/promises';
import { describe, expect, it } from '@jest/globals';
import { tarballOf, zipOf } from '../../../test/support/archives.js';
import { choosing, opened } from '../../../test/support/bundles.js';
import { describeWithPublicData, publicData } from '../../../test/support/public-data.js';
import type { Kind } from '../kind.js';

const TABLE = 'id,weight\nBXD1,20.5\n';
const CORRECTED = 'id,weight\nBXD1,21.5\n';
const DESCRIPTIONS = 'id,Description,Units\nweight,Body weight,g\n';
const GENO = '@type:riset\n@mat:B\n@pat:D\nChr\tLocus\tcM\tBXD1\n';

describe('files without a control file', () => {
  it.each<[Kind, string, boolean]>([
    ['phenotypes', 'pheno', false],
    ['genotypes', 'geno', false],
    ['expression', 'pheno', true],
    ['samples', 'covar', false],
  ])('one table is the main data of %s', async (kind, role, transposed) => {
    expect(await opened({ 'se.csv': TABLE }, { kind })).toMatchObject({
      tables: [{ role, transposed }],
      problems: [],
    });
  });

  it('a .geno file is genotypes, by name or content, and a cross needs both kinds of data', async () => {
    const both = await opened({ 'a.csv': TABLE, 'b.txt': GENO }, { kind: 'cross' });
    expect(both).toMatchObject({
      tables: [{ role: 'pheno' }, { role: 'geno', format: 'geno' }],
      problems: [],
    });
    const { problems } = await opened({ 'b.geno': GENO }, { kind: 'cross' });
    expect(problems).toMatchObject([{ rule: 'file.data-missing', role: 'pheno' }]);
  });

  it.each([
    [{ 'pheno.csv': TABLE, 'phenocovar.csv': DESCRIPTIONS }, ['pheno', 'phenocovar']],
    [{ 'b.csv': TABLE, 'a.csv': DESCRIPTIONS }, ['pheno', 'phenocovar']],
    [{ 'mice.csv': TABLE, 'phenotypes.csv': DESCRIPTIONS }, ['pheno', 'phenocovar']],
    [{ 'pheno.csv': TABLE, 'phenoSE.csv': TABLE, 'pheno_n.csv': TABLE }, ['pheno', 'phenose', 'phenonum']],
  ])('several tables are settled by one click: %#', async (files, roles) => {
    const { problems } = await opened(files);
    expect(problems).toMatchObject([{ rule: 'control.missing' }]);
    const settled = await opened(files, { options: choosing(problems[0]) });
    expect(Object.keys(files).map((name) => settled.roles[name])).toEqual(roles);
    expect(settled.problems).toEqual([]);
  });

  it('expression tables are told by clear names, with a note', async () => {
    const bundle = await opened(
      { 'liver.tsv': TABLE, 'liver_SE.tsv': TABLE, 'annotation.csv': TABLE },
      { kind: 'expression' },
    );
    expect(bundle.roles).toEqual({
      'liver.tsv': 'pheno',
      'liver_SE.tsv': 'phenose',
      'annotation.csv': 'phenocovar',
    });
    expect(bundle.rules).toEqual(['file.assumed', 'file.assumed', 'file.assumed']);
  });

  it('standard deviations are never taken for standard errors or values', async () => {
    const bundle = await opened({ 'means.csv': TABLE, 'means_sd.csv': TABLE }, { kind: 'expression' });
    expect(bundle.roles).toEqual({ 'means.csv': 'pheno' });
    expect(bundle.problems).toContainEqual(
      expect.objectContaining({ rule: 'file.role-unclear', file: 'means_sd.csv' }),
    );
  });

  it.each([
    ['pheno.xls', 'd0cf11e0a1b11ae1', /old Excel/],
    ['pheno.csv', '255044462d312e34', /PDF/],
    ['scan.png', '89504e470d0a1a0a', /image/],
    ['pheno.rds', '0001020304050607', /binary/],
  ])('%s is not a table', async (file, hex, what) => {
    const { problems } = await opened({ [file]: Buffer.from(hex, 'hex') });
    expect(problems).toMatchObject([
      { rule: 'file.not-a-table', file, role: 'pheno', message: expect.stringMatching(what) },
    ]);
  });

  it('UTF-16 without a byte-order mark, and text called .xls, are tables', async () => {
    expect((await opened({ 'p.xls': Buffer.from(TABLE, 'utf16le') })).roles).toEqual({ 'p.xls': 'pheno' });
  });
});

describe('files with a control file', () => {
  it('are found from its folder, once each, and the rest are noted', async () => {
    const files = {
      's/c.yaml': 'pheno: [d/b.csv, A.CSV, ./d/b.csv]',
      's/a.csv': TABLE,
      's/d/b.csv': TABLE,
      'a.csv': TABLE,
    };
    const bundle = await opened({ 'b.zip': await zipOf(files) });
    expect(Object.keys(bundle.roles)).toEqual(['s/d/b.csv', 's/a.csv']);
    expect(bundle.problems).toMatchObject([
      { rule: 'file.assumed', value: 'A.CSV' },
      { rule: 'file.listed-twice', file: 's/c.yaml', line: 1, column: 25 },
      { rule: 'file.ignored', file: 'a.csv' },
    ]);
  });

  it('may be loose where it names folders, unless two would be one', async () => {
    expect(await opened({ 'c.yaml': 'pheno: data/p.csv', 'p.csv': TABLE })).toMatchObject({
      roles: { 'p.csv': 'pheno' },
      problems: [],
    });
    const { rules } = await opened({ 'c.yaml': 'pheno: [a/p.csv, b/p.csv]', 'p.csv': TABLE });
    expect(rules).toEqual(['file.absent', 'file.absent', 'file.ignored']);
  });

  it('are replaced by loose namesakes, as is the control file', async () => {
    const archive = await zipOf({ 'w/c.yaml': '{', 'w/pheno.csv': TABLE, 'w/d.csv': DESCRIPTIONS });
    const bundle = await opened({
      'b.zip': archive,
      'pheno.csv': CORRECTED,
      'c.yaml': 'pheno: pheno.csv\nphenocovar: d.csv',
    });
    expect(bundle.texts).toEqual({ 'pheno.csv': CORRECTED, 'w/d.csv': DESCRIPTIONS });
    expect(bundle.rules).toEqual(['file.assumed', 'file.assumed']);
  });

  it('ask which of two namesakes a loose file replaces', async () => {
    const archive = await zipOf({
      'c.yaml': 'pheno: [a/p.csv, b/p.csv]',
      'a/p.csv': TABLE,
      'b/p.csv': TABLE,
    });
    const upload = { 'b.zip': archive, 'p.csv': CORRECTED };
    const { problems } = await opened(upload);
    expect(problems).toMatchObject([{ rule: 'file.role-unclear', file: 'p.csv' }]);
    expect((await opened(upload, { options: choosing(problems[0], 1) })).texts).toEqual({
      'a/p.csv': TABLE,
      'p.csv': CORRECTED,
    });
  });

  it('offer a spare table in place of an absent one', async () => {
    const upload = { 'c.yaml': 'pheno: pheno.csv', 'pheno (1).csv': TABLE };
    const { problems } = await opened(upload);
    expect(problems[0]).toMatchObject({
      rule: 'file.absent',
      file: 'c.yaml',
      line: 1,
      column: 8,
      role: 'pheno',
      value: 'pheno.csv',
    });
    expect(await opened(upload, { options: choosing(problems[0]) })).toMatchObject({
      roles: { 'pheno (1).csv': 'pheno' },
      problems: [],
    });
  });

  it('offer each of two control files, the likelier first', async () => {
    const upload = { 'a.json': '{"name": "x"}', 'b.yaml': 'pheno: p.csv', 'p.csv': TABLE };
    const { problems } = await opened(upload);
    expect(problems).toMatchObject([{ rule: 'control.several', choices: [{}, {}] }]);
    expect(await opened(upload, { options: choosing(problems[0]) })).toMatchObject({
      controlFile: 'b.yaml',
      rules: ['file.ignored'],
    });
  });

  it('follow a person before the control file', async () => {
    const options = { files: { a: { role: 'phenose' }, b: { role: 'pheno', transposed: true } } } as const;
    const { tables } = await opened({ 'c.yaml': 'pheno: a', a: TABLE, b: TABLE }, { options });
    expect(tables).toMatchObject([
      { name: 'b', role: 'pheno', transposed: true },
      { name: 'a', role: 'phenose' },
    ]);
  });

  it('may go by natural names in an expression bundle', async () => {
    const upload = { 'c.yaml': 'averages: a\nse: b\nannotation: c', a: TABLE, b: TABLE, c: TABLE };
    expect((await opened(upload, { kind: 'expression' })).roles).toEqual({
      a: 'pheno',
      b: 'phenose',
      c: 'phenocovar',
    });
  });

  it('take GeneNetwork’s only table as the phenotypes, and leave absent genotypes to mapping', async () => {
    const geno = 'BXD.geno';
    const metadata = JSON.stringify({ title: 'T', date: 20210127, authors: ['The lab'], cross: 'BXD', geno });
    const upload = { 'u.tar.gz': await tarballOf({ 'metadata.json': metadata, 'x.tsv': TABLE }) };
    const bundle = await opened(upload);
    expect(bundle.study).toEqual({
      title: 'T',
      date: '20210127',
      authors: ['The lab'],
      crossType: 'BXD',
      genotypeSource: geno,
    });
    expect(bundle.roles).toEqual({ 'x.tsv': 'pheno' });
    expect(bundle.rules).toEqual(['file.assumed', 'file.assumed']);
    expect((await opened(upload, { kind: 'cross' })).rules).toContain('file.absent');
  });
});

describeWithPublicData('public bundles', () => {
  it.each([
    ['bxd.zip', 'pheno phenocovar geno gmap pmap covar', []],
    ['iron.zip', 'pheno phenocovar geno gmap pmap covar', []],
    ['grav2.zip', 'pheno phenocovar geno gmap', []],
    ['DOex.zip', 'pheno geno founder_geno gmap pmap covar', []],
    ['upload-data.tar.gz', 'pheno', ['file.assumed']],
  ])('%s has %s', async (name, roles, rules) => {
    const bundle = await opened({ [name]: await readFile(publicData(name)) });
    expect(Object.values(bundle.roles).join(' ')).toBe(roles);
    expect(bundle.rules).toEqual(rules);
  });
});
