import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { splitLines, textOfLine } from './lines.js';
import { Row } from './row.js';
import { splitLine } from './split-record.js';

describe('the fast path for rows', () => {
  it.each([',', ';', '\t', ' '])('splits at %j as csv-parse does, or declines', (separator) => {
    const pieces = fc.constantFrom(
      '1.5',
      '-2',
      'B',
      'µ',
      '#',
      ' ',
      '\t',
      ',',
      ';',
      '"',
      '"a, b"',
      '""',
      '\\',
      separator,
      separator,
    );
    let scanned = 0;
    fc.assert(
      fc.property(fc.array(pieces, { minLength: 1, maxLength: 12 }), (parts) => {
        const text = parts.join('');
        const bytes = Buffer.from(`"${text}"`);
        const row = new Row(100);
        if (
          !row.scan(
            { bytes, start: 1, end: bytes.length - 1, number: 1, ended: true },
            separator.charCodeAt(0),
            true,
          )
        )
          return;
        if (row.filledLength() === 0) return;
        scanned++;
        expect(row.texts()).toEqual(splitLine(text, separator)?.map((cell) => cell.trim()));
      }),
      { seed: 11, numRuns: 2000 },
    );
    expect(scanned).toBeGreaterThan(1000);
  });
});

describe('splitLines', () => {
  it('finds the same lines wherever the chunks end', () => {
    const chunks = fc.array(fc.string({ unit: fc.constantFrom('a', 'b', '\r', '\n'), maxLength: 5 }));
    fc.assert(
      fc.property(chunks, (texts) => {
        const expected = texts.join('').split(/\r\n|\r|\n/);
        if (expected.at(-1) === '') expected.pop();
        const lines = [
          ...splitLines(
            texts.map((text) => Buffer.from(text)),
            1000,
          ),
        ];
        expect(lines.map((line) => [line.number, textOfLine(line)])).toEqual(
          expected.map((text, at) => [at + 1, text]),
        );
      }),
      { seed: 3, numRuns: 1000 },
    );
  });
});
