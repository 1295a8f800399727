import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from '@jest/globals';
import iconv from 'iconv-lite';
import { workbookOf } from '../../../test/support/archives.js';
import { bundleOf, stage, type Staged } from '../../../test/support/staged.js';
import { DEFAULT_READING_LIMITS } from '../../formats/index.js';
import { previewSheet } from './read-sheet.js';
import { sheetText } from './write-sheet.js';

const folder = mkdtempSync(join(tmpdir(), 'greenroom-sheet-'));
afterAll(() => rmSync(folder, { recursive: true }));

const files = bundleOf({
  pheno: 'id,weight,SEPT2,007\nS1,1,2,3\n',
  phenocovar: 'id,description,units,gene,lot\nweight,Body weight,g,MARCH1,0012\n',
});

async function download({ staging }: Staged) {
  let text = '';
  for await (const chunk of sheetText(staging)) text += chunk;
  return text;
}

function preview({ staging }: Staged, content: string | Buffer, name = 'traits.csv') {
  const path = join(folder, 'upload');
  writeFileSync(path, content);
  return previewSheet(staging, { file: { name, path }, limits: DEFAULT_READING_LIMITS }, folder);
}

describe('the metadata sheet', () => {
  it('does not put back the units from before a transform', async () => {
    const staged = await stage(files);
    await staged.fix({ type: 'set-trait-field', trait: 'weight', field: 'description', value: 'Mass [g]' });
    const old = await download(staged);
    await staged.fix({ type: 'transform-traits', traits: ['weight'], operation: 'log2' });
    const { fixes, leftOut } = await preview(staged, old.replace('0012', 'B7'));
    expect(fixes).toMatchObject([{ field: 'lot', values: [['weight', 'B7']] }]);
    expect(leftOut.count).toBe(2);
    expect(leftOut.examples[0]?.reason).toContain('“g”');
  });

  it('opens in Excel as text, and comes back unchanged', async () => {
    const staged = await stage(bundleOf({ pheno: 'id,=a,"#b",twice,twice,-1\nS1,1,2,3,4,5\n' }));
    const texts = ['=1+1', "'=quoted", '@x, "y"; z\nµ', 'NA', '-'];
    const names = ['=a', '#b', { name: 'twice', occurrence: 1 }, { name: 'twice', occurrence: 2 }, '-1'];
    for (const field of ['description', '+extra']) {
      await staged.fix({
        type: 'set-field-values',
        field,
        values: names.map((name, at) => [name, texts[at]]),
      });
    }
    const text = await download(staged);
    expect(text.split('\r\n').slice(0, 2)).toEqual([
      "\uFEFFtrait,(occurrence),description,units,pubmedid,'+extra",
      "'=a,,'=1+1,,,'=1+1",
    ]);
    expect(await preview(staged, text)).toMatchObject({ rows: 5, fixes: [], leftOut: { count: 0 } });
  });

  it.each([
    ['commas', 'trait,units\nweight,µg\n'],
    ['semicolons in Windows-1252', iconv.encode('Trait;Unit\r\nWEIGHT;µg\r\n', 'windows-1252')],
    ['tabs in UTF-16', iconv.encode('trait\tunits\r\nweight\tµg\r\n', 'utf-16')],
    ['R’s row numbers and NA', '"","trait","units","pubmedid"\n"1","weight","µg",NA\n"2","SEPT2",NA,NA\n'],
  ])('is read with %s', async (_dialect, content) => {
    const staged = await stage(files);
    const { fixes, changes } = await preview(staged, content);
    expect([changes.count, staged.fields('weight').units]).toEqual([1, 'g']);
    await staged.fix(...fixes);
    expect(staged.fields('weight')).toMatchObject({ description: 'Body weight', units: 'µg' });
  });

  it('is read from the first sheet of a workbook', async () => {
    const rows = [
      ['trait', 'units'],
      ['weight', 'kg'],
    ];
    const workbook = await workbookOf({ Traits: rows, Copy: rows });
    expect(await preview(await stage(files), workbook, 'traits.xlsx')).toMatchObject({
      fixes: [{ field: 'units', values: [['weight', 'kg']] }],
      notes: ['Only the first table, “traits.xlsx#Traits”, was read.'],
    });
  });

  it('reports what a spreadsheet mangled, and guesses nothing', async () => {
    const sheet = 'trait,units,gene,lot\nweight,,1-Mar,12\n2-Sep,cm,,\n7,cm,,\nheight,cm,,\n';
    const { fixes, leftOut, notes } = await preview(await stage(files), sheet);
    expect(fixes).toEqual([
      { type: 'set-field-values', of: 'trait', field: 'units', values: [['weight', '']] },
    ]);
    expect(notes).toEqual([expect.stringContaining('1 cell is empty in the sheet')]);
    expect(leftOut.examples.map(({ line, reason }) => `${line} ${reason}`)).toEqual(
      [/^2 .*“MARCH1”, into a date/, /^3 .*name into a date/, /^4 .*zeros/, /^5 No trait has this name/].map(
        (pattern) => expect.stringMatching(pattern),
      ),
    );
  });

  it('uses neither of two rows for one trait', async () => {
    const { fixes, leftOut } = await preview(await stage(files), 'trait,units\nweight,kg\nweight,mg\n');
    expect([fixes, leftOut.count]).toEqual([[], 1]);
  });

  it.each([
    ['', /empty/],
    ['trait,units\nweight,"g\n', /line 2/],
    ['trait\nweight\n', /no column beside/],
    [Buffer.from('%PDF-1.7\n\0\0\0\x01'), /traits\.csv/],
  ])('refuses %j', async (content, message) => {
    await expect(preview(await stage(files), content)).rejects.toThrow(message);
  });
});
