import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { scanNumber, UNREAD } from './cell-readers.js';
import { parseNumber } from './parse-number.js';

describe('parseNumber', () => {
  it.each([
    ['0', 0],
    ['-0', 0],
    ['-0.0e5', 0],
    ['007', 7],
    ['+3', 3],
    ['.5', 0.5],
    ['5.', 5],
    ['1e-5', 0.00001],
    ['1E+3', 1000],
    ['−2.5', -2.5],
    ['1e−2', 0.01],
    [' 12\u00a0', 12],
    ['5e-324', 5e-324],
    ['0e999', 0],
  ])('reads %j', (text, number) => {
    expect(parseNumber(text)).toBe(number);
  });

  it.each([
    '',
    '.',
    '-',
    'e5',
    '1e',
    'Inf',
    'Infinity',
    'NaN',
    '0x1F',
    '0b1',
    '1e999',
    '1e-999',
    '1,234',
    '12,5',
    '1 234',
    '1_000',
    '1.2.3',
    '12 mg',
    '45%',
    '<0.05',
    '#DIV/0!',
    '--1',
    '１２',
  ])('refuses %j', (text) => {
    expect(parseNumber(text)).toBeUndefined();
  });

  it('takes one decimal mark at a time', () => {
    expect(['12,5', ',5', '1,5e2', '12.5', '1.234,5'].map((text) => parseNumber(text, ','))).toEqual([
      12.5,
      0.5,
      150,
      undefined,
      undefined,
    ]);
  });
});

describe('the fast path for numbers', () => {
  const scan = (text: string) => scanNumber(Buffer.from(`9${text}9`), 1, text.length + 1, 46);

  it('gives what Number gives, or declines', () => {
    const text = fc.oneof(
      fc.stringMatching(/^-?\d{0,12}\.?\d{0,12}$/),
      fc.stringMatching(/^-?0\.0{0,24}\d{1,17}$/),
      fc.stringMatching(/^[-+.,e\d]{0,6}$/),
    );
    fc.assert(
      fc.property(
        text,
        (cell) =>
          scan(cell) === UNREAD ||
          (Object.is(scan(cell), Number(cell) + 0) && scan(cell) === parseNumber(cell)),
      ),
      { seed: 7, numRuns: 20_000 },
    );
  });

  it('takes plain decimals, and declines more digits than are exact', () => {
    expect(['-12.345', '9007199254740991', '9007199254740993'].map(scan)).toEqual([
      -12.345,
      9007199254740991,
      UNREAD,
    ]);
  });
});
