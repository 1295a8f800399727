import { listed, quoted } from '../../words/index.js';
import { headerKey, NUMERIC_FIELDS } from './field-names.js';
import { type Expectation, isNumber, isWord } from './likeness.js';
import type { Report } from './table-problem.js';
import type { Glimpse } from './table-start.js';

export interface Span {
  from: number;
  to: number;
}

interface Matrix {
  header: readonly string[];
  headerLine: number;
  rows: readonly Glimpse[];
  expected: Expectation;
  /** The field that a header stands for in the features' own table of metadata. */
  fieldOf: (header: string) => string | undefined;
}

/** How many columns, from `start` in the direction of `step`, describe the features and are no samples. */
function countFields(
  { header, rows, expected, fieldOf }: Matrix,
  start: number,
  step: number,
  most: number,
): number {
  const isLabels = (column: number): boolean => {
    const cells = rows.map((row) => row.cells[column] ?? '');
    return (
      expected.cells === 'numbers' && !cells.some(isNumber) && cells.some((cell) => isWord(cell, expected))
    );
  };
  const fields: (string | undefined)[] = [];
  for (let column = start; fields.length < most; column += step) {
    const text = header[column] ?? '';
    // Beside calls, a bare position may be in cM, Mb or base pairs.
    const field =
      expected.cells === 'calls' && /^pos(?:ition)?$/.test(headerKey(text)) ? undefined : fieldOf(text);
    if (field === undefined && !isLabels(column)) break;
    fields.push(field);
  }
  // Without a chromosome, MB or CM is more likely the name of a sample.
  const stray = fields.includes('chr')
    ? -1
    : fields.findIndex((field) => NUMERIC_FIELDS.includes(field ?? ''));
  const run = stray < 0 ? fields : fields.slice(0, stray);
  return run.some(Boolean) ? run.length : 0;
}

/** The columns of samples in a table with features in rows, without annotation at either side of them. */
export function withoutEdgeFields({ from, to }: Span, matrix: Matrix, report: Report): Span {
  const first = from + countFields(matrix, from, 1, to - from - 1);
  const end = to - countFields(matrix, to - 1, -1, to - first - 1);
  const headers = [...matrix.header.slice(from, first), ...matrix.header.slice(end, to)];
  if (headers.length > 0) {
    report({
      rule: 'file.assumed',
      line: matrix.headerLine,
      column: (first > from ? from : end) + 1,
      message: `${listed(headers.map((text) => quoted(text)))} ${headers.length > 1 ? 'were' : 'was'} read as describing the rows, and not as samples.`,
    });
  }
  return { from: first, to: end };
}
