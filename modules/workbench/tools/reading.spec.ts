import { describe, expect, it } from '@jest/globals';
import { zipOf } from '../../../test/support/archives.js';
import { bundleOf, stage, type Staged } from '../../../test/support/staged.js';
import { DEFAULT_READING_LIMITS, type FileOptions } from '../../formats/index.js';
import { previewOf, readingOf } from './reading.js';

const preview = ({ staging }: Staged, changes: FileOptions = {}, file = 'pheno.csv') =>
  previewOf(staging, file, changes, DEFAULT_READING_LIMITS);

/** The numbers of a preview, in the shape of `Staged.cells`. */
function numbersIn({ table }: ReturnType<typeof preview>) {
  const found: Record<string, Record<string, number>> = {};
  for (const { cells } of table!.rows) {
    const rowName = cells.find(({ as }) => as === 'name')!.text;
    cells.forEach(({ number }, at) => {
      const names = [rowName, table!.header[at]!.text];
      const [sample, trait] = table!.rowsAre === 'sample' ? names : names.reverse();
      if (number !== undefined) (found[trait!] ??= {})[sample!] = number;
    });
  }
  return found;
}

const longTable = (rows: number) =>
  `id,weight\n${Array.from({ length: rows }, (_, at) => `S${at},${at}.5\n`).join('')}`;

describe('a preview of reading options', () => {
  it.each<[string, string | Buffer, FileOptions, object]>([
    ['transposed', 'id,S1,S2\nweight,1,2\n', { transposed: true }, { weight: { S1: 1, S2: 2 } }],
    ['a decimal comma', 'id;weight\nS1;1,500\n', { decimalMark: ',' }, { weight: { S1: 1.5 } }],
    ['a decimal point', 'id;weight\nS1;1,500\n', { decimalMark: '.' }, { weight: { S1: 1500 } }],
    ['a separator', 'id:weight\nS1:4\n', { separator: ':' }, { weight: { S1: 4 } }],
    ['a header line', 'id,a\nid,weight\nS1,4\n', { headerLine: 2 }, { weight: { S1: 4 } }],
    ['a skipped column', 'cage,id,weight\n7,S1,0\n', { skipColumns: 1 }, { weight: { S1: 0 } }],
    [
      'an encoding',
      Buffer.from('id,caf\x8e\nS1,4\n', 'latin1'),
      { encoding: 'macintosh' },
      { café: { S1: 4 } },
    ],
  ])('shows what is then staged: %s', async (_, table, options, expected) => {
    const staged = await stage({ 'pheno.csv': table });
    expect(numbersIn(preview(staged, options))).toEqual(expected);
    await staged.fix({ type: 'read-as', file: 'pheno.csv', ...options });
    expect(staged.cells()).toEqual(expected);
    expect(numbersIn(preview(staged))).toEqual(expected);
    expect(readingOf(staged.staging).files[0]).toMatchObject({ chosen: options, readAs: options });
  });

  it('tells numbers from missing cells, text and the cells of a ragged row', async () => {
    const staged = await stage(
      bundleOf({ pheno: 'id,a,b,c\nS1,0,-9,n/a\nS2,1,2,3\nS3,1\n' }, { 'na.strings': ['-9'] }),
    );
    const { table, problems } = preview(staged);
    expect(table!.rows[0]!.cells.map(({ as }) => as)).toEqual(['name', 'number', 'missing', 'unread']);
    expect(table!.rows[2]!.cells[1]!.as).toBe('skipped');
    expect(problems).toMatchObject([{ rule: 'row.ragged', line: 4 }]);
  });

  it('shows files that were not read, as text or in a role', async () => {
    const staged = await stage({ 'a.csv': 'id,x\nS1,1\n', 'b.csv': 'id,y\nS1,2\n' });
    expect(readingOf(staged.staging).files.map(({ readAs }) => readAs)).toEqual([undefined, undefined]);
    expect(preview(staged, {}, 'b.csv')).toMatchObject({ table: undefined, lines: ['id,y', 'S1,2'] });
    expect(numbersIn(preview(staged, { role: 'pheno' }, 'b.csv'))).toEqual({ y: { S1: 2 } });
    expect(() => preview(staged, {}, 'c.csv')).toThrow('no file “c.csv”');
  });

  it.each(['utf8', 'utf16le'] as const)(
    'keeps only the start of a long %s file in an archive',
    async (encoding) => {
      const text = Buffer.from(`\ufeff# nrow 20000\n${longTable(20_000)}`, encoding);
      const staged = await stage({ 'study.zip': await zipOf({ 'pheno.csv': text }) });
      expect(staged.staging.sources.excerpt('pheno.csv')!.start.length).toBeLessThanOrEqual(65_536);
      const { partial, problems, table } = preview(staged);
      expect([partial, table!.rows.length]).toEqual([true, 8]);
      expect(problems.filter(({ rule }) => rule !== 'file.assumed')).toEqual([]);
    },
  );

  it('keeps enough of a wide file to show rows', async () => {
    const row = (name: string, cell: (at: number) => string) =>
      [name, ...Array.from({ length: 700 }, (_, at) => cell(at))].join();
    const staged = await stage({
      'pheno.csv': `${row('id', (at) => `${'t'.repeat(100)}${at}`)}\n${row('S1', () => '1')}\n`,
    });
    expect(preview(staged).table).toMatchObject({ columns: 700, rows: [{ line: 2 }] });
  });

  it('uses the encoding that the end of the file gave away', async () => {
    const staged = await stage({ 'pheno.csv': Buffer.from(`${longTable(8000)}caf\xe9,1\n`, 'latin1') });
    expect(preview(staged).table!.readAs.encoding).toBe('windows-1252');
  });
});

describe('a table that does not start in column A', () => {
  it.each([
    ['under a title in column B', ',Body weights,\n,id,weight\n,S1,1\n,S2,2\n'],
    ['under a title in column A', 'Body weights,,\n,id,weight\n,S1,1\n,S2,2\n'],
    ['under two titles in column C', ',,Body weights,\n,,2024,\n,,,\n,,strain,weight\n,,S1,1\n,,S2,2\n'],
    ['with nothing over its names', ',,weight\n,S1,1\n,S2,2\n'],
  ])('is read %s', async (_, table) => {
    expect((await stage({ 'pheno.csv': table })).cells()).toEqual({ weight: { S1: 1, S2: 2 } });
  });
});
