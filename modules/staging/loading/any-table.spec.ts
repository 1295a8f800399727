import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { loadTables } from './load.fixture.js';

const CLEAN = 'id,weight,dose µg\nBXD1,21.5,0\nBXD2,NA,-3\nBXD5,19,7.25\n';

describe('any table', () => {
  const name = fc.oneof(
    fc.stringMatching(/^[A-Za-z0-9µ][a-z0-9 ,;"#.é-]{0,6}[a-z0-9]$/),
    fc.constantFrom('007', '1e5', 'TRUE', '10001'),
  );
  const names = fc.uniqueArray(name, { minLength: 1, maxLength: 6, selector: (text) => text.toLowerCase() });
  const number = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer({ min: -9999, max: 9999 }).map((whole) => whole / 100),
  );
  const dialect = fc.record({
    separator: fc.constantFrom(',', ';', '\t', '|', ' '),
    decimalComma: fc.boolean(),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom<BufferEncoding>('utf8', 'utf16le', 'latin1'),
    quoteAll: fc.boolean(),
    marked: fc.boolean(),
    padding: fc.constantFrom('', ' '),
    emptyRows: fc.boolean(),
    emptyColumns: fc.nat(2),
    corner: fc.constantFrom('id', '', undefined),
    above: fc.constantFrom('', '# a comment', 'Results', 'sep='),
    transposed: fc.boolean(),
  });

  it('reads back the same in any dialect and orientation', async () => {
    const cells = fc.array(fc.option(number), { minLength: 36, maxLength: 36 });
    await fc.assert(
      fc.asyncProperty(names, names, cells, dialect, async (traits, samples, numbers, how) => {
        // One number that can be read only one way, as nearly any real table has.
        const cell = (trait: number, sample: number) =>
          trait + sample === 0 ? 0.5 : (numbers[6 * trait + sample] ?? null);
        const quote = (text: string) =>
          how.quoteAll || text === '' || text.includes('"') || /[ ,;]/.test(text)
            ? `"${text.replaceAll('"', '""')}"`
            : text;
        const write = (value: number | null) =>
          String(value ?? 'NA').replace('.', how.decimalComma && how.separator !== ',' ? ',' : '.');
        const [down, across] = how.transposed ? [traits, samples] : [samples, traits];
        const lines = [
          [...(how.corner === undefined ? [] : [how.corner]), ...across].map(quote),
          ...down.map((first, row) => [
            quote(first),
            ...across.map((_, column) => write(how.transposed ? cell(row, column) : cell(column, row))),
          ]),
        ].flatMap((line) => {
          // Only a spreadsheet adds empty columns, and it gives the header a cell over the names.
          const trail = how.separator.repeat(how.corner === undefined ? 0 : how.emptyColumns);
          return [line.join(how.separator + how.padding) + trail, ...(how.emptyRows ? [trail] : [])];
        });
        const above = how.above === 'sep=' ? `sep=${how.separator}` : how.above;
        const mark = how.marked && how.encoding !== 'latin1' ? '\ufeff' : '';
        const text = mark + [above, ...lines, ''].join(how.lineEnd);
        fc.pre(above !== 'sep= ');
        // A title right above a header of one cell is ambiguous, as is a long run of accents in a code page.
        fc.pre(how.above !== 'Results' || how.corner !== undefined || across.length > 1);
        fc.pre(how.encoding !== 'latin1' || !/[µé]{4}/.test(text));

        const loaded = await loadTables([
          { text: Buffer.from(text, how.encoding), transposed: how.transposed },
        ]);
        const expected = traits.flatMap((trait, t) =>
          samples.flatMap((sample, s) => {
            const number = cell(t, s);
            return number === null ? [] : [[trait, sample, number + 0]];
          }),
        );
        expect([loaded.faults, loaded.cells()]).toEqual([[], expected]);
      }),
      { seed: 2, numRuns: 500 },
    );
  });

  it('gives problems and never an exception, however it is damaged', async () => {
    const edits = fc.array(
      fc.tuple(
        fc.nat(CLEAN.length),
        fc.nat(12),
        fc.constantFrom('', '"', '\n', ',', ';', '#', '\0', '\xff', ' ', '\t'),
      ),
      { maxLength: 6 },
    );
    await fc.assert(
      fc.asyncProperty(
        edits,
        fc.constantFrom('pheno', 'geno', 'covar', 'gmap'),
        fc.boolean(),
        async (changes, role, transposed) => {
          const text = changes.reduce(
            (damaged, [at, cut, put]) => damaged.slice(0, at) + put + damaged.slice(at + cut),
            CLEAN,
          );
          const loaded = await loadTables([{ text: Buffer.from(text, 'latin1'), role, transposed }]);
          expect(loaded.rows.length + loaded.samples.length + loaded.faults.length).toBeGreaterThan(0);
        },
      ),
      { seed: 5, numRuns: 300 },
    );
  });
});
