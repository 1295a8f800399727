import { quoted } from '../../words/index.js';
import { headerKey } from './field-names.js';
import { type Expectation, holdsValues, isIdHeader, isNumber } from './likeness.js';
import type { Choice, Report } from './table-problem.js';
import type { Glimpse } from './table-start.js';

/**
 * The column of names, where the first column plainly holds data. The columns before it are then data too.
 * Values must lie side by side, so names in the midst of them are only reported.
 */
export function findLaterNames(
  { cells: header, line, filledLength }: Glimpse,
  rows: readonly Glimpse[],
  expected: Expectation,
  report: Report,
): number | undefined {
  const [corner = ''] = header;
  if (corner === '' || isIdHeader(corner, expected)) return undefined;
  const headed = header.flatMap((cell, column) => (isIdHeader(cell, expected) ? column : []));
  const only = headed.length === 1 ? headed[0] : undefined;
  const firsts = rows.map(({ cells }) => cells[0] ?? '');
  const numeric = expected.cells === 'numbers' && holdsValues(['', ...firsts], expected);
  const fraction = numeric ? firsts.find((cell) => isNumber(cell) && /\d[.,]\d/.test(cell)) : undefined;
  const isElsewhere =
    expected.cells === 'fields'
      ? expected.isKnownField(corner) && !headerKey(corner).endsWith('symbol')
      : fraction !== undefined && only === filledLength - 1;
  const choices: Choice[] = [['The names are in the first column', { skipColumns: 0 }]];

  if (only !== undefined && isElsewhere) {
    const message = `The names were taken from this column, ${quoted(header[only] ?? '')}, and not from the first.`;
    report({ rule: 'file.assumed', line, column: only + 1, message, choices });
    return only;
  }
  // Row numbers right before the names are for the checks, which can ask the catalog.
  const rival = numeric
    ? headed.find((column) => column > 1 && headerKey(header[column] ?? '') === 'id')
    : undefined;
  if (fraction !== undefined || rival !== undefined) {
    report({
      rule: 'file.header',
      line,
      column: 1,
      message: `The first column, ${quoted(corner)}, should name the rows, but holds numbers such as ${fraction ?? firsts.find(isNumber)}. Put the names first, or confirm that these are the names.`,
      choices,
    });
  }
  return undefined;
}
