import { describe, expect, it } from '@jest/globals';
import { workbookOf, zipOf, type Cell } from '../../../../test/support/archives.js';
import { choosing, opened } from '../../../../test/support/bundles.js';

const ROWS = [
  ['id', 'weight'],
  ['BXD1', 1],
];

async function csvOf(rows: Cell[][], from1904 = false) {
  const bundle = await opened({ 's.xlsx': await workbookOf({ Sheet1: rows }, { from1904 }) });
  return { text: bundle.texts['s.xlsx#Sheet1'], problems: bundle.problems };
}

describe('a worksheet', () => {
  it.each<[Cell, string]>([
    [{ stored: '5.0599999999999996', format: '0.0' }, '5.06'],
    [{ stored: '0.30000000000000004', format: 2 }, '0.30000000000000004'],
    [{ stored: '1.0000000000000001E-5', format: '0.00E+00' }, '0.00001'],
    [0, '0'],
    ['007', '007'],
    [{ stored: 7, format: '000' }, '007'],
    ['a, "b" & c', '"a, ""b"" & c"'],
    [{ stored: 'µg', type: 'inlineStr' }, 'µg'],
    [true, 'TRUE'],
    [{ stored: '#DIV/0!', type: 'e', formula: '1/0' }, '#DIV/0!'],
    [{ stored: 3, formula: '1+2' }, '3'],
    [{ formula: '1+2' }, '=1+2'],
    [{ stored: '', formula: '1+2' }, '=1+2'],
    [{ stored: 44256, format: 16 }, '2021-03-01'],
    [{ stored: 44256.5, format: '[$-409]d\\-mmm\\-yy h:mm' }, '2021-03-01T12:00:00'],
    [{ stored: 1.5, format: '[h]:mm' }, '36:00:00'],
    [{ stored: -1, format: 14 }, '#DATE(-1)'],
    [{ stored: 12, format: '[Red]0.0" days"' }, '12'],
    [{ stored: 0.45, format: 9 }, '0.45'],
  ])('has the cell %j written as %s', async (cell, text) => {
    expect((await csvOf([['id', cell]])).text).toBe(`id,${text}\n`);
  });

  it('counts dates from 1904 where the workbook does', async () => {
    expect((await csvOf([[{ stored: 42794, format: 14 }]], true)).text).toBe('2021-03-01\n');
  });

  it('keeps each cell at its row and column, and says what it changed', async () => {
    const { text, problems } = await csvOf([
      [],
      ['id', 'a', 'b'],
      ['x'],
      [],
      ['y', null, 'two\nlines'],
      ['z', { stored: 1, format: 14 }],
    ]);
    expect(text).toBe('\nid,a,b\nx\n\ny,,two lines\nz,1900-01-01\n');
    expect(problems).toMatchObject([
      { rule: 'file.assumed', file: 's.xlsx#Sheet1', role: 'pheno', line: 5, column: 3 },
      { rule: 'file.assumed', line: 6, column: 2 },
    ]);
  });

  it('is stopped at a row over the limit', async () => {
    const { problems } = await opened(
      { 's.xlsx': await workbookOf({ a: ROWS }) },
      { limits: { lineBytes: 7 } },
    );
    expect(problems).toMatchObject([{ rule: 'limit.exceeded', file: 's.xlsx', line: 1 }]);
  });
});

describe('a workbook', () => {
  it('has its sheets told apart by name, and notes, hidden and empty sheets left', async () => {
    const sheets = {
      Notes: ROWS,
      Values: ROWS,
      SE: ROWS,
      N: ROWS,
      Descriptions: ROWS,
      Lists: ROWS,
      Sheet3: [],
    };
    const bundle = await opened({ s: await workbookOf(sheets, { hidden: ['Lists'] }) });
    expect(bundle.roles).toEqual({
      's#Values': 'pheno',
      's#SE': 'phenose',
      's#N': 'phenonum',
      's#Descriptions': 'phenocovar',
    });
    expect(bundle.problems.filter(({ rule }) => rule !== 'file.assumed')).toMatchObject([
      { rule: 'file.ignored', file: 's#Notes' },
      { rule: 'file.ignored', file: 's#Lists' },
    ]);
  });

  it('asks about sheets whose names say nothing', async () => {
    const upload = { 's.xlsx': await workbookOf({ Sheet1: ROWS, Sheet2: [['trait', 'Description']] }) };
    const { problems, rules } = await opened(upload);
    expect(rules).toEqual(['file.role-unclear', 'file.role-unclear']);
    const { roles } = await opened(upload, { options: choosing(problems[1]) });
    expect(roles).toEqual({ 's.xlsx#Sheet1': 'pheno', 's.xlsx#Sheet2': 'phenocovar' });
  });

  it('may be named by a control file, with or without a sheet', async () => {
    const files = {
      'c.yaml': 'sep: ";"\npheno: s.xlsx\nphenocovar: s.xlsx#other\ncovar: one.xlsx',
      's.xlsx': await workbookOf({ Other: ROWS, Phenotypes: ROWS }),
      'one.xlsx': await workbookOf({ Sheet1: ROWS }),
    };
    const bundle = await opened({ 'b.zip': await zipOf(files) });
    expect(bundle.roles).toEqual({
      's.xlsx#Phenotypes': 'pheno',
      's.xlsx#Other': 'phenocovar',
      'one.xlsx#Sheet1': 'covar',
    });
    expect(bundle.tables[0]).toMatchObject({ format: 'sheet', declaredSeparator: undefined });
    expect(bundle.problems).toEqual([]);
  });

  it('asks which sheet a control file means', async () => {
    const upload = { 'c.yaml': 'pheno: s.xlsx', 's.xlsx': await workbookOf({ Males: ROWS, Females: ROWS }) };
    const { problems } = await opened(upload);
    expect(problems).toMatchObject([{ rule: 'file.role-unclear', file: 's.xlsx', role: 'pheno' }]);
    const settled = await opened(upload, { options: choosing(problems[0], 1) });
    expect(settled).toMatchObject({ roles: { 's.xlsx#Females': 'pheno' }, rules: ['file.ignored'] });
  });

  it('is empty if no sheet holds anything', async () => {
    expect((await opened({ 's.xlsx': await workbookOf({ Sheet1: [[null]] }) })).rules).toEqual([
      'file.empty',
    ]);
  });
});
