import { quoted } from '../../words/index.js';
import type { ReadingLimits } from '../limits.js';
import type { TableSource } from '../table-source.js';
import { splitLines, textOfLine } from './lines.js';
import { splitLiterally } from './split-record.js';
import { type Report, UnreadableTable } from './table-problem.js';
import type { TextFile } from './text-file.js';

/** Where two fit equally well the earlier wins, because it is the less likely to occur inside a cell. */
const SEPARATORS = ['\t', ';', ',', '|'];
const NAMES: Readonly<Record<string, string>> = {
  '\t': 'tabs',
  ';': 'semicolons',
  ',': 'commas',
  ' ': 'spaces',
};

/** Excel's hint, on a file's first line. */
export const SEPARATOR_LINE = /^"?sep=(.)"?[,;\s]*$/i;
const QUOTED_CELL = /(?<=^|[\s,;|])"(?:[^"]|""){0,2000}"(?=$|[\s,;|])/g;
const NUMBER_WITH_COMMA = /^[+\-−]?[\d.]*,\d+(?:[eE][+-]?\d+)?$/;

/** `tabs`, or the character in quotation marks. */
export function separatorWords(separator: string): string {
  return NAMES[separator] ?? quoted(separator);
}

/** Whether the start of a file has been seen well enough. Very long lines count for more. */
export function seenEnough(records: number, bytes: number): boolean {
  return records >= 60 || (records >= 5 && bytes > 1e6);
}

export function commonest(numbers: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

interface Fit {
  separator: string;
  /** The share of lines that it splits at all. */
  coverage: number;
  /** The share of lines that it splits into the usual number of cells. */
  evenness: number;
}

function fitOf(lines: readonly string[], separator: string): Fit {
  const widths = lines.map((line) => splitLiterally(line, separator).length).filter((width) => width > 1);
  const usual = commonest(widths);
  const even = widths.filter((width, at) => width === usual || (at === 0 && width === usual - 1));
  return { separator, coverage: widths.length / lines.length, evenness: even.length / lines.length };
}

/** Tabs that only pad other separators, and commas that are only decimal marks, separate nothing. */
function mayBeSeparator(lines: readonly string[], separator: string): boolean {
  if (separator === '\t') return lines.some((line) => /(?:^|[^\s,;|]) *\t+ *[^\s,;|]/.test(line));
  if (separator !== ',') return true;
  return lines.some((line) => {
    const words = line.trim().split(/[\s;|]+/);
    return words.some((word) => word.includes(',') && (words.length === 1 || !NUMBER_WITH_COMMA.test(word)));
  });
}

function detect(lines: readonly string[], source: TableSource): string | undefined {
  const declared = source.declaredSeparator;
  const fits = [
    ...new Set([...SEPARATORS, ...(declared === undefined || declared === ' ' ? [] : [declared])]),
  ]
    .filter((separator) => mayBeSeparator(lines, separator))
    .map((separator) => fitOf(lines, separator))
    .sort((a, b) => b.coverage + b.evenness - (a.coverage + a.evenness));
  const [best] = fits;
  if (best && best.coverage >= 0.5) {
    const asDeclared = fits.find((fit) => fit.separator === declared);
    return asDeclared && asDeclared.coverage >= best.coverage && best.evenness < 1
      ? declared
      : best.separator;
  }
  // A list of samples may be one column of names, some of which have spaces.
  const spaces = fitOf(lines, ' ');
  if (
    source.role === 'covar'
      ? spaces.evenness === 1
      : spaces.coverage >= 0.5 && /\S\s+\S/.test(lines.at(-1) ?? '')
  ) {
    return ' ';
  }
  return best && best.coverage > 0 && source.role !== 'covar' ? best.separator : undefined;
}

function firstLines(
  file: TextFile,
  source: TableSource,
  marks: readonly string[],
  limits: ReadingLimits,
): string[] {
  const lines: string[] = [];
  let bytes = 0;
  const { headerLine = 0 } = source.options;
  try {
    for (const line of splitLines(file.chunks(), limits.lineBytes)) {
      const text = textOfLine({ ...line, end: Math.min(line.end, line.start + 100_000) });
      if (line.number < headerLine || text.trim() === '') continue;
      if (line.number !== headerLine && marks.some((mark) => text.startsWith(mark))) continue;
      lines.push(text);
      if (seenEnough(lines.length, (bytes += line.end - line.start))) break;
    }
  } catch (error) {
    // A line over the limit is reported when the rows are read.
    if (!(error instanceof UnreadableTable)) throw error;
  }
  return lines;
}

/** The separator that a file really has. */
export function findSeparator(
  file: TextFile,
  source: TableSource,
  request: { commentMarks: readonly string[]; limits: ReadingLimits; report: Report },
): string {
  if (source.format === 'sheet') return ',';
  if (source.options.separator !== undefined) return source.options.separator;
  const lines = firstLines(file, source, request.commentMarks, request.limits);
  const hinted = SEPARATOR_LINE.exec(lines[0] ?? '')?.[1];
  const declared = source.format === 'geno' ? undefined : source.declaredSeparator;
  const expected = declared ?? (source.format === 'geno' ? '\t' : ',');
  const separator =
    hinted ?? detect(lines.join('\n').replace(QUOTED_CELL, 'q').split('\n'), source) ?? expected;
  if (separator === expected || (expected === ' ' && separator === '\t')) return separator;

  request.report(
    declared === undefined
      ? {
          rule: 'file.assumed',
          message: `The cells were taken to be separated by ${separatorWords(separator)}.`,
        }
      : {
          rule: 'file.separator',
          message: `The control file says that cells are separated by ${separatorWords(declared)}, but this file uses ${separatorWords(separator)}. Confirm that, or correct “sep” in the control file.`,
          choices: [
            [`Read ${source.name} with ${separatorWords(separator)} as the separator`, { separator }],
          ],
        },
  );
  return separator;
}
