import { describe, expect, it } from '@jest/globals';
import type { FileOptions } from '../../formats/index.js';
import { loadTables, type MadeTable } from './load.fixture.js';

const CLEAN = 'id,weight,dose µg\nBXD1,21.5,0\nBXD2,NA,-3\nBXD5,19,7.25\n';
const CELLS = [
  ['weight', 'BXD1', 21.5],
  ['weight', 'BXD5', 19],
  ['dose µg', 'BXD1', 0],
  ['dose µg', 'BXD2', -3],
  ['dose µg', 'BXD5', 7.25],
];
const BODY = CLEAN.slice(CLEAN.indexOf('\n') + 1);
const SEMICOLONS = CLEAN.replaceAll(',', ';');
const load = (text: string | Buffer, options: FileOptions = {}, rest: Partial<MadeTable> = {}) =>
  loadTables([{ text, options, ...rest }]);
const values = async (...table: Parameters<typeof load>) =>
  (await load(...table)).cells().map(([, , cell]) => cell);

describe('an ordinary file gives the same data as a clean one', () => {
  it.each<[string, string | Buffer, boolean]>([
    ['clean', CLEAN, false],
    ['a byte-order mark', `\ufeff${CLEAN}`, false],
    ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le'), true],
    ['big-endian UTF-16 without a mark', Buffer.from(CLEAN, 'utf16le').swap16(), true],
    ['Windows-1252', Buffer.from(CLEAN, 'latin1'), true],
    [
      'Windows-1252 with a late first odd byte',
      Buffer.from('# padding\n'.repeat(20_000) + CLEAN, 'latin1'),
      true,
    ],
    ['a character across two chunks', `#${'-'.repeat(65_535 - 17)}\n${CLEAN}`, false],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n'), false],
    ['CR', CLEAN.replaceAll('\n', '\r'), false],
    ['no last line end', CLEAN.trim(), false],
    ['tabs', CLEAN.replaceAll(',', '\t'), true],
    ['semicolons', SEMICOLONS, true],
    ['decimal commas', SEMICOLONS.replaceAll('.', ','), true],
    ['tabs and decimal commas', CLEAN.replaceAll(',', '\t').replaceAll('.', ','), true],
    ['runs of spaces', CLEAN.replace('dose µg', '"dose µg"').replaceAll(',', '   '), true],
    [
      'spaces and decimal commas',
      CLEAN.replace('dose µg', '"dose µg"').replaceAll(',', ' ').replaceAll('.', ','),
      true,
    ],
    ['a sep= line', `sep=;\n${SEMICOLONS}`, true],
    ['a title', `Body weights\n\n${CLEAN}`, true],
    ['a title padded by a spreadsheet', `Body weights,,\n,,\n${CLEAN}`, true],
    ['a title over an unusual header', `Body weights\n${CLEAN.replace('id', 'tag')}`, true],
    ['export details', `Exported,2024-01-02\nBy,the lab\n\n${CLEAN}`, true],
    ['group names over the header', `,Body,Drug\n${CLEAN}`, true],
    ['the header repeated', CLEAN.replace('BXD5', 'id,weight,dose µg\nBXD5'), true],
    ['empty rows', `${CLEAN.replace('BXD2', '\n  \n,,\nBXD2')},,\n\n`, false],
    ['trailing empty columns', CLEAN.replaceAll('\n', ',,\n'), false],
    ['a trailing separator in the header alone', CLEAN.replace('\n', ',\n'), false],
    ['a trailing separator in the rows alone', `id,weight,dose µg\n${BODY.replaceAll('\n', ',\n')}`, false],
    ['an empty first column', CLEAN.replace(/^(?=.)/gm, ','), true],
    ['padding', CLEAN.replaceAll(',', ' ,\t'), false],
    ['every cell quoted', CLEAN.replace(/[^,\n]+/g, '"$&"'), false],
    ['padding around quotes', CLEAN.replace(/[^,\n]+/g, ' "$&" '), false],
    ['write.csv', `"","weight","dose µg"\n${BODY}`, false],
    ['write.table', `"weight" "dose µg"\n${BODY.replaceAll(',', ' ')}`, true],
    [
      'write.csv with row numbers',
      '"","id","weight","dose µg"\n"1","BXD1",21.5,0\n"2","BXD2",NA,-3\n"3","BXD5",19,7.25\n',
      true,
    ],
    [
      'write.table with row numbers',
      '"id" "weight" "dose µg"\n"1" "BXD1" 21.5 0\n"2" "BXD2" NA -3\n"3" "BXD5" 19 7.25\n',
      true,
    ],
    ['a header that starts with #', `#${CLEAN}`, true],
    [
      'comments and true sizes',
      `# Weights, in grams, by strain\n# nrow 3\n# ncol 3,,\n${CLEAN}# the end\n`,
      false,
    ],
    ['other spellings of numbers', 'id,weight,dose µg\nBXD1,2.15e1,-0\nBXD2,,−3\nBXD5,+19,.725E1\n', false],
  ])('%s', async (_, text, noted) => {
    const loaded = await load(text);
    expect(loaded.cells()).toEqual(CELLS);
    expect(loaded.faults).toEqual([]);
    expect(loaded.problems.length > 0).toBe(noted);
  });

  it.each([
    ['no cell over the ids', '   pheno\nBXD1 5.060\nBXD2 NA\n'],
    ['a title', 'Weights\nid,pheno\nBXD1,5.060\nBXD2,NA\n'],
    ['a title and no cell over the ids', 'Weights\n,pheno\nBXD1,5.060\nBXD2,NA\n'],
    ['a title set apart from a header of one cell', 'Weights\n\npheno\nBXD1\t5.060\nBXD2\tNA\n'],
    ['a commented header', '# id pheno\nBXD1 5.060\nBXD2 NA\n'],
  ])('one trait with %s', async (_, text) => {
    const loaded = await load(text);
    expect([loaded.cells(), loaded.samples.length, loaded.faults]).toEqual([
      [['pheno', 'BXD1', 5.06]],
      2,
      [],
    ]);
  });

  it('keeps names as text, and separators, quotes and # inside cells', async () => {
    const loaded = await load(
      'id,1e5,"a,b","R \\"y\\""\n007,1,2,3\nTRUE#1,4,5,6\n"#2 ""z""",7,8,9\n5" tail,1,1,1\n',
    );
    expect(loaded.rows.map(({ feature }) => feature.name)).toEqual(['1e5', 'a,b', 'R "y"']);
    expect(loaded.samples.map(({ name }) => name)).toEqual(['007', 'TRUE#1', '#2 "z"', '5" tail']);
  });

  it('takes a numeric missing-value code in any spelling', async () => {
    expect(await values('id,a\nx,-999\ny,-999.0\nz,0\n', {}, { missingCodes: ['-999'] })).toEqual([0]);
  });
});

describe('a damaged or ambiguous file gets an issue that names the cause', () => {
  it.each<[string, string | Buffer, string[]]>([
    ['nothing', '', ['file.empty']],
    ['only a header', 'id,a\n', ['file.empty@1']],
    ['only names', 'id\nBXD1\n', ['file.header@1']],
    ['no header', BODY, ['file.header@1']],
    ['a title and no header', `Weights\n${BODY}`, ['file.header@2']],
    ['two lines that could head one trait', 'Weights\npheno\nx,1\ny,2\n', ['file.header@2']],
    ['a row named like a header', 'tag,10001\nx,1\nline,2\ny,3\n', ['file.header@3']],
    ['stray quotes in a padded file', 'id, a\n"x, 1\ny", 2\n', ['file.stray-quote@2']],
    ['binary data', Buffer.from([...Array(200).keys()].map((at) => at % 9)), ['file.not-a-table']],
    [
      'two encodings',
      Buffer.concat([Buffer.from(CLEAN), Buffer.from('é,1,2\n', 'latin1')]),
      ['file.encoding@5'],
    ],
    ['Cyrillic in a code page', Buffer.from('id,\xcc\xe0\xf1\xf1\xe0\nx,1\n', 'latin1'), ['file.encoding@1']],
    ['a short and a long row', '# note\nid,a,b\nx,1\ny,1,2\nz,1,2,3\n', ['row.ragged@3', 'row.ragged@5']],
    ['decimal commas between commas', 'id,a\nx,1,5\ny,2,5\n', ['row.ragged@2', 'row.ragged@3']],
    ['some long rows under an unusual header', 'tag,a\nx,1,5\ny,2\nz,3\n', ['row.ragged@2']],
    ['rows that may or may not be R’s', 'a,b\nx,1,\ny,2,\n', ['file.header@1']],
    ['a cut in the last row', 'id,a,b\nx,1,2\ny,1', ['file.cut-short@3']],
    ['wrong sizes', `# nrow 4\n# ncol 2\n${CLEAN}`, ['file.size-mismatch@1', 'file.size-mismatch@2']],
    ['a commented row', CLEAN.replace('BXD5', '#5'), ['row.commented@4']],
    ['a quote never closed', CLEAN.replace('BXD1', '"BXD1'), ['file.stray-quote@2']],
    [
      'two stray quotes that pair up',
      CLEAN.replace('BXD1', '"BXD1').replace('BXD5', 'BXD5"'),
      ['file.stray-quote@2'],
    ],
    ['a stray quote among quoted names', 'id,a\n"x",1\n"y,2\n"z",3\n', ['file.stray-quote@3']],
    ['1,234 between semicolons', 'id;a\nx;12\ny;1,234\n', ['file.decimal-mark@3']],
    ['1,234 in quotes', 'id,a\nx,12\ny,"1,234"\n', ['file.decimal-mark@3']],
    ['1.234 beside decimal commas', 'id;a\nx;12,5\ny;1.234\n', ['file.decimal-mark@3']],
    ['1.234 beside hundreds, between semicolons', 'id;a\nx;987\ny;1.234\n', ['file.decimal-mark@3']],
  ])('%s', async (_, text, faults) => {
    expect((await load(text)).faults).toEqual(faults);
  });

  it('keeps the text of cells that are not numbers', async () => {
    const texts = ['<0.05', '12 mg', '45%', '#DIV/0!', 'Inf', '0x1F', 'n/a', '.', '-', '1e999'];
    expect(await values(`id,a\n${texts.map((text, at) => `s${at},${text}\n`).join('')}`)).toEqual(texts);
  });

  it('does not take a faulty row for the header', async () => {
    expect(await values('tag,10001,10002\nparent,dead,dead\ns1,1,2\ns2,3,4\n')).toEqual([
      'dead',
      1,
      3,
      'dead',
      2,
      4,
    ]);
  });

  it('reads on after a stray quote', async () => {
    expect((await load(CLEAN.replace('21.5', '"21.5'))).cells()).toEqual([
      ['weight', 'BXD1', '"21.5'],
      ...CELLS.slice(1),
    ]);
  });

  it('leaves 1,234 unread until either choice settles it', async () => {
    const text = 'id;a\nx;12\ny;1,234\n';
    const { problems } = await load(text);
    const choices = problems.find(({ rule }) => rule === 'file.decimal-mark')!.choices!;
    expect(await values(text)).toEqual([12, '1,234']);
    expect(await Promise.all(choices.map(({ changes }) => values(text, changes[0] as FileOptions)))).toEqual([
      [12, 1.234],
      [12, 1234],
    ]);
  });

  it('settles 1,234 by a decimal comma far below it', async () => {
    const cells = await values(`id;a\n${'x;1,234\n'.repeat(500)}y;0,5\n`);
    expect([cells[0], cells[500]]).toEqual([1.234, 0.5]);
  });

  it('leaves a comma unread among decimal points', async () => {
    const text = 'id\ta\nw\t1.5\nx\t2.5\ny\t12,5\nz\t1,234\n';
    expect(await values(text)).toEqual([1.5, 2.5, '12,5', '1,234']);
    expect((await load(text)).problems).toContainEqual(
      expect.objectContaining({ line: 4, message: expect.stringContaining('mixes') }),
    );
  });

  it.each([
    [SEMICOLONS.replaceAll('.', ','), ',', ';'],
    [CLEAN, '\t', ','],
    [`sep=;\n${SEMICOLONS}`, ',', ';'],
  ])(
    'reports a wrongly declared separator once, and reads the file (%#)',
    async (text, declaredSeparator, separator) => {
      const loaded = await load(text, {}, { declaredSeparator });
      expect([loaded.faults, loaded.cells()]).toEqual([['file.separator'], CELLS]);
      expect(loaded.problems[0]!.choices![0]!.changes).toEqual([{ file: 'pheno.csv', separator }]);
    },
  );

  it.each([[{ columns: 3 }], [{ lineBytes: 30 }]])('stops at the limit %j', async (limits) => {
    const loaded = await loadTables([{ text: `${CLEAN}x${',1'.repeat(50)}\n` }], { limits });
    expect([loaded.faults, loaded.cells()]).toEqual([['limit.exceeded@5'], CELLS]);
  });
});

describe('reading options overrule what is detected', () => {
  it.each<[FileOptions, string | Buffer]>([
    [{ separator: '§' }, CLEAN.replaceAll(',', '§')],
    [{ encoding: 'macintosh' }, Buffer.from(CLEAN, 'latin1')],
    [{ encoding: 'utf-8' }, Buffer.concat([Buffer.from('# é\n'), Buffer.from(CLEAN, 'latin1')])],
    [{ decimalMark: ',' }, CLEAN.replace(/(\d+)\.(\d+)/g, '"$1,$2"')],
    [{ headerLine: 3 }, `id,"x,y\nq,1,2\n#${CLEAN}`],
    [{ skipColumns: 1 }, CLEAN.replace(/^(?=.)/gm, 'cage,')],
    [{ padShortRows: true }, `${CLEAN}BXD6\n`],
    [{ literalQuotes: true }, `${CLEAN}"BXD6,,\n`],
  ])('%j', async (options, text) => {
    const loaded = await load(text, options);
    expect([loaded.faults, loaded.cells()]).toEqual([[], CELLS]);
  });
});
