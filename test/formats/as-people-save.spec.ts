import { describe, expect, it } from '@jest/globals';
import { unreadIssues } from '../../modules/checks/index.js';
import { bundleOf, stage } from '../support/staged.js';

const expression = { target: { kind: 'expression' } } as const;
const samples = { target: { kind: 'samples' } } as const;
const genotypes = { target: { kind: 'genotypes' } } as const;

describe('a table without a header', () => {
  it('is noticed among whole numbers, and can be read with numbered columns', async () => {
    const submission = await stage({ 't.csv': 'sep=;\nCAST;12;15\nAJ;13;18,5\n' });
    await submission.takeSuggestion('file.header');
    expect(submission.cells()).toEqual({
      'column 2': { CAST: 12, AJ: 13 },
      'column 3': { CAST: 15, AJ: 18.5 },
    });
    expect(submission.issue('file.header')).toBeUndefined();
  });

  it.each(['C57BL/6J\nDBA/2J\nCAST\n', 'CAST,F\nAJ,M\nNOD,F\n'])(
    'keeps the first sample of %j',
    async (text) => {
      const submission = await stage({ 't.csv': text }, samples);
      await submission.takeSuggestion('file.header');
      expect(submission.snapshot().samples.map(({ name }) => name)).toEqual(text.match(/^[^,\n]+/gm));
    },
  );

  it('keeps the first marker of a map', async () => {
    const submission = await stage(
      bundleOf({ geno: 'id,tyr,a\nS1,A,B\n', gmap: 'tyr,7,0\na,2,5\n' }),
      genotypes,
    );
    await submission.takeSuggestion('file.header');
    expect(submission.fields('tyr', 'marker')).toEqual({ chr: '7', cm: '0' });
  });

  it.each(['tag,10001,10002\nx,1,2\ny,3,4\n', 'day,7,14,21\nx,10,12,15\ny,11,13,17\n'])(
    'is not suspected in %j, beyond a note',
    async (text) => {
      const submission = await stage({ 't.csv': text });
      expect(submission.issue('file.header')).toBeUndefined();
      expect(submission.issue('file.assumed')?.examples).toMatchObject([{ line: 1 }]);
    },
  );
});

describe('a table whose shape could mislead', () => {
  it.each([
    ['a second table', 'id,w,h\nS1,1.5,2\n\nID,10001,10002\nS3,4,5\n', 4],
    ['decimal commas between commas', 'Strain of mouse,w\nB6,1,5\nD2,2,25\n', 1],
    ['no names', 'w,h\n21.5,3\n19,4\n', 1],
    ['names in the middle', 'age,w,id,h\n8,20,101,3\n9,22,102,4\n', 1],
  ])('is asked about if it has %s', async (_, text, line) => {
    expect((await stage({ 't.csv': text })).issue('file.header')?.examples).toMatchObject([{ line }]);
  });

  it('may have its names last', async () => {
    const submission = await stage(
      bundleOf({ pheno: 'w,id\n21.5,101\n0,102\n', phenocovar: 'Units,ID\ng,w\n' }),
    );
    expect([submission.cells(), submission.fields('w')]).toEqual([
      { w: { 101: 21.5, 102: 0 } },
      { units: 'g' },
    ]);
  });

  it('may have names of groups above the header of its metadata', async () => {
    const phenocovar = 'Details,,,Source\nid,description,units,pmid\nw,Weight,g,1\n';
    const submission = await stage(bundleOf({ pheno: 'id,w\nS1,1\n', phenocovar }));
    expect([submission.issue('file.header'), submission.fields('w').units]).toEqual([undefined, 'g']);
  });
});

describe('annotation beside the samples', () => {
  it('describes probe sets, on either side', async () => {
    const text = 'ProbeSetID,Gene Symbol,RefSeq,Chr,Mb,S1,S2,Entrez ID\np1,Shh,NM_1,5,28.4,8.1,9,20423\n';
    const submission = await stage({ 't.csv': text }, expression);
    expect(submission.cells()).toEqual({ p1: { S1: 8.1, S2: 9 } });
    expect(submission.fields('p1')).toEqual({
      symbol: 'Shh',
      RefSeq: 'NM_1',
      chr: '5',
      mb: '28.4',
      geneid: '20423',
    });
  });

  it('places markers', async () => {
    const files = bundleOf({ geno: 'marker,chr,cM,S1,S2\nrs1,1,0.5,A,B\n' }, { geno_transposed: true });
    const submission = await stage(files, genotypes);
    expect(submission.fields('rs1', 'marker')).toEqual({ chr: '1', cm: '0.5' });
    expect(submission.report().counts.calls).toBe(2);
  });

  it('is not made of a sample called MB, or of one whose cells are damaged', async () => {
    const submission = await stage({ 't.csv': 'id,MB,S1,S2\np1,8,9,failed\n' }, expression);
    expect(submission.cells()).toEqual({ p1: { MB: 8, S1: 9, S2: 'failed' } });
  });
});

describe('rows and columns that are no data', () => {
  it.each([
    ['rows', 'id,w\nS1,1\nS2,3\nMean:,2\nSD,1.4\n', {}, { w: { S1: 1, S2: 3 } }],
    ['a column', 'id,S1,S2,Average\np1,1,3,2\n', expression, { p1: { S1: 1, S2: 3 } }],
    ['a probe set', 'id,S1\np1,1\np2,3\nTotal,4\n', expression, { p1: { S1: 1 }, p2: { S1: 3 } }],
  ])('warns of a summary in %s, and drops it on request', async (_, text, options, cells) => {
    const submission = await stage({ 't.csv': text }, options);
    expect(submission.issue('layout.summary')).toMatchObject({
      severity: 'warning',
      examples: expect.arrayContaining([expect.objectContaining({ file: 't.csv' })]),
    });
    await submission.takeSuggestion('layout.summary');
    expect([submission.cells(), submission.issue('layout.summary')]).toEqual([cells, undefined]);
  });

  it('leaves a strain called SD alone', async () => {
    expect((await stage({ 't.csv': 'id,w\nSD,1\nBN,3\n' })).issue('layout.summary')).toBeUndefined();
  });

  it.each([',g,cm,-', 'Units,(g),[cm],'])('offers to take %j as units', async (row) => {
    const submission = await stage({ 't.csv': `id,w,h,k\n${row}\nS1,1,2,3\n` });
    expect(submission.issue('value.not-numeric')).toBeUndefined();
    await submission.takeSuggestion('layout.units-row');
    expect(['w', 'h', 'k'].map((name) => submission.fields(name).units)).toEqual(['g', 'cm', undefined]);
    expect(submission.cells()).toEqual({ w: { S1: 1 }, h: { S1: 2 }, k: { S1: 3 } });
    expect(submission.issue('layout.units-row')).toBeUndefined();
  });
});

it('reads a PubMed ID that a spreadsheet has formatted, unless digits were lost', async () => {
  const ids = ['1.2345678E+07', '12,345,678', '12\u00a0345\u00a0678', '1.23457E+07'];
  const phenocovar = `id\tpmid\n${ids.map((id, at) => `t${at}\t${id}\n`).join('')}`;
  const submission = await stage(bundleOf({ pheno: 'id,t0\nS1,1\n', phenocovar }));
  expect(ids.map((_, at) => submission.fields(`t${at}`).pubmedid)).toEqual([
    '12345678',
    '12345678',
    '12345678',
    '1.23457E+07',
  ]);
});

it('sets one reading option back to automatic, and keeps the others', async () => {
  const submission = await stage({ 't.csv': 'id;w\nS1;1,5\n' });
  await submission.fix({ type: 'read-as', file: 't.csv', decimalMark: '.', transposed: true });
  await submission.fix({ type: 'read-as', file: 't.csv', decimalMark: null });
  expect(submission.cells()).toEqual({ S1: { w: 1.5 } });
});

it('counts a damaged list of samples as not fully read', async () => {
  const { staging } = await stage({ 't.csv': 'id,sex,dose\nS1,F,1\nS2,M' }, samples);
  expect(unreadIssues(staging, []).map(({ rule }) => rule)).toEqual(['file.cut-short']);
});
