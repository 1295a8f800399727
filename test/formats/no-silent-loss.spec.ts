import { describe, expect, it } from '@jest/globals';
import { workbookOf } from '../support/archives.js';
import { bundleOf, stage } from '../support/staged.js';

const genotypes = { target: { kind: 'genotypes' } } as const;

describe('a row that could not be read', () => {
  const ragged = 'id,a,b\nx,1,2\ny,3,4,5\nz,6,7\n';
  const raggedCalls = 'id,a,b\nx,A,B\ny,A,B,H\nz,B,A\n';

  it.each([
    ['sample.empty', bundleOf({ pheno: ragged })],
    ['trait.empty', bundleOf({ pheno: ragged }, { pheno_transposed: true })],
    ['genotype.sample-mostly-missing', bundleOf({ geno: raggedCalls })],
    ['marker.mostly-missing', bundleOf({ geno: raggedCalls }, { geno_transposed: true })],
  ])('is not offered for dropping by %s', async (rule, files) => {
    const submission = await stage(files);
    expect(submission.issue('row.ragged')?.count).toBe(1);
    expect(submission.issue(rule)).toBeUndefined();
  });
});

describe('a fault of a whole file', () => {
  it.each([
    ['file.header', 'id,weight\nS1,21\nid,height\nS2,95\n', 'id'],
    ['file.cut-short', 'id,weight,height\nS1,21,95\nS', 'S'],
  ])('outlasts the row where it showed: %s', async (rule, text, sample) => {
    const submission = await stage({ 't.csv': text });
    await submission.fix({ type: 'drop-samples', samples: [sample] });
    expect(submission.rules('error')).toContain(rule);
  });

  it('is not seen in a header that comes again in another letter case', async () => {
    const submission = await stage({ 't.csv': 'id,weight\nS1,21\nID,Weight\nS2,25\n' });
    expect(submission.issue('file.header')).toBeUndefined();
    expect(submission.cells()).toEqual({ weight: { S1: 21, S2: 25 } });
  });
});

describe('a merge', () => {
  it('does not hide that two files disagree', async () => {
    const submission = await stage({
      'control.json': '{"pheno":["a.csv","b.csv"]}',
      'a.csv': 'id,w\nS01,1\nS1,\n',
      'b.csv': 'id,w\nS01,2\n',
    });
    await expect(submission.fix({ type: 'merge-samples', from: 'S01', into: 'S1' })).rejects.toThrow(
      /b\.csv, line 2/,
    );
  });

  it('refuses traits whose descriptions give different units', async () => {
    const submission = await stage(
      bundleOf({
        pheno: 'id,a,b\nS1,21,\nS2,,22000\n',
        phenocovar: 'id,description\na,Mass [g]\nb,Mass [mg]\n',
      }),
    );
    await expect(
      submission.fix({ type: 'merge-traits', from: 'b', into: 'a', onConflict: 'keep-into' }),
    ).rejects.toThrow(/same units/);
  });
});

it('never takes the point of a workbook’s stored number for a thousands separator', async () => {
  const rows = [
    ['id', 'w'],
    ['S1', '1,5'],
    ['S2', 1.234],
    ['S3', 2.5],
  ];
  const submission = await stage({ 's.xlsx': await workbookOf({ Values: rows }) });
  await submission.fix({ type: 'read-as', file: 's.xlsx#Values', decimalMark: ',' });
  expect(submission.cells()).toEqual({ w: { S1: 1.5, S2: '1.234', S3: 2.5 } });
  await submission.takeSuggestion('value.not-numeric');
  expect(submission.cells().w?.S2).toBe(1.234);
});

describe('genotype codes', () => {
  it('are questioned where B and D would mean paternal and not paternal', async () => {
    const geno = 'id,m1,m2,m3\nS1,B,D,B\nS2,D,D,H\nS3,D,B,B\n';
    const submission = await stage({ 'geno.csv': geno }, genotypes);
    expect(submission.issue('genotype.parent-absent')?.message).toMatch(/“D”.*not paternal/);
    await submission.upload({
      'control.json': '{"geno":"geno.csv","crosstype":"f2","genotypes":{"B":1,"H":2,"D":3}}',
    });
    expect(submission.issue('genotype.parent-absent')).toBeUndefined();
  });

  it('cannot also be codes for missing', async () => {
    const files = bundleOf(
      { geno: 'id,m1\nS1,NN\nS2,NA\n' },
      { crosstype: 'f2', genotypes: { NN: 1, NA: 2, AA: 3 } },
    );
    expect((await stage(files, genotypes)).issue('control.invalid')?.message).toMatch(/“NA”.*na\.strings/);
  });

  it('can be declared as either parent’s from the report', async () => {
    const submission = await stage({ 'geno.csv': 'id,m1\nS1,SS\nS2,A\n' }, genotypes);
    const calls = submission
      .issue('genotype.undeclared-code')
      ?.suggestions.map(({ fixes }) => fixes[0]?.call);
    expect(calls).toEqual([null, 'heterozygous', 'maternal', 'paternal']);
  });
});

it('says that dropping a repeated sample takes its genotypes along', async () => {
  const pheno = 'id,a,b,c,d\nS1,1,2,3,4\nS2,1,2,3,4\nS3,5,6,7,8\n';
  const submission = await stage(bundleOf({ pheno, geno: 'id,m1\nS1,A\nS2,B\n' }));
  expect(submission.issue('sample.same-values')?.suggestions[0]?.label).toMatch(/genotypes included/);
});

it('knows a missing-value code that has the file’s decimal comma', async () => {
  const pheno = 'id;w\nS1;-0,5\nS2;-1,0\nS3;2,5\n';
  const submission = await stage(bundleOf({ pheno }, { sep: ';', 'na.strings': ['-1,0'] }));
  expect(submission.cells()).toEqual({ w: { S1: -0.5, S3: 2.5 } });
});

it('reports a worksheet’s row that starts with #, also when its last cells are empty', async () => {
  const rows = [
    ['id', 'w', 'h'],
    ['S1', 1, 2],
    ['#12', 3],
  ];
  const submission = await stage({ 's.xlsx': await workbookOf({ Values: rows }) });
  expect(submission.issue('row.commented')?.count).toBe(1);
});

it.each([
  [false, 0],
  [true, '=1+2'],
])(
  'takes a formula’s 0 for a placeholder only if the workbook is uncalculated: %s',
  async (uncalculated, cell) => {
    const rows = [
      ['id', 'w'],
      ['S1', { formula: '1+2', stored: 0 }],
      ['S2', { formula: '1+2', stored: 3 }],
      ['S3', 0],
    ];
    const submission = await stage({ 's.xlsx': await workbookOf({ Values: rows }, { uncalculated }) });
    expect(submission.cells()).toEqual({ w: { S1: cell, S2: 3, S3: 0 } });
  },
);

describe('a .geno file', () => {
  const geno = (mat: string, pat: string, samples: string, marker: string) =>
    `@type:riset\n@mat:${mat}\n@pat:${pat}\nChr\tLocus\tcM\t${samples}\n1\t${marker}\t1.5\tB\tD\n`;

  it('may not give a code to the other parent than an earlier file does', async () => {
    const files = { 'a.geno': geno('B', 'D', 'S1\tS2', 'm1'), 'b.geno': geno('D', 'B', 'S1\tS2', 'm2') };
    expect((await stage(files, genotypes)).issue('metadata.conflict')?.message).toMatch(/“D”/);
  });

  it('keeps a first sample that is named like a column of positions', async () => {
    const submission = await stage({ 'a.geno': geno('B', 'D', 'MB_1\tS2', 'm1') }, genotypes);
    expect(submission.cells('value', 'marker')).toEqual({ m1: { MB_1: -1, S2: 1 } });
  });
});

it('reports a row that starts with #, also when only some of its cells are numbers', async () => {
  const submission = await stage({ 't.csv': 'id,w,h\n#1,1,n.d.\n# Weighed in May, 2019, twice\nS3,3,4\n' });
  expect(submission.issue('row.commented')?.examples).toMatchObject([{ line: 2 }]);
});

it('reads the SE of a trait download also after its N', async () => {
  const submission = await stage({ 't.csv': 'Record ID,10001\nStrain Name,Value,N,SE\nS1,1,5,0.1\n' });
  expect([submission.cells('se'), submission.cells('n')]).toEqual([
    { 10001: { S1: 0.1 } },
    { 10001: { S1: 5 } },
  ]);
});

it('says which units a merge gives to numbers that had none', async () => {
  const submission = await stage(bundleOf({ pheno: 'id,w\nS1,5\n', phenose: 'id,w_se\nS1,0.5\n' }));
  await submission.fix({
    type: 'transform-traits',
    traits: ['w'],
    operation: 'scale',
    by: 1000,
    units: 'mg',
  });
  const { notes } = await submission.fix({ type: 'merge-traits', from: 'w_se', into: 'w' });
  expect(notes.join()).toMatch(/“w_se” has no units.*“mg”/);
});
