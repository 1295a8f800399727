import type { Excerpt } from './bundles/index.js';
import type { ReadingRule, ReadProblem } from './problem.js';
import type { FileOptions } from './reading-options.js';
import { PART_OF_ROLE } from './role.js';
import { tableSource } from './table-source.js';
import { ignoreProblems, readText, type Row, Table, UNREAD } from './tables/index.js';
import type { TableContext } from './tables/layout.js';

type Subject = 'trait' | 'marker' | 'sample';

interface PreviewCell {
  text: string;
  /** `unread` is neither a value nor missing. A `skipped` cell is in a column, or a faulty row, that is not taken. */
  as: 'name' | 'number' | 'call' | 'missing' | 'unread' | 'field' | 'skipped';
  number?: number;
}

interface PreviewTable {
  readAs: Required<Omit<FileOptions, 'padShortRows' | 'literalQuotes'>>;
  rowsAre: Subject;
  columnsAre: Subject | 'field';
  /** All the columns beside the names, shown or not. */
  columns: number;
  header: PreviewCell[];
  rows: { line: number; cells: PreviewCell[] }[];
}

export interface ReadingPreview {
  /** As they stand in the file. */
  lines: string[];
  /** Left out if the file has no role, or cannot be read in this way. */
  table?: PreviewTable;
  problems: ReadProblem[];
  /** The file has more than was looked at. */
  partial: boolean;
}

const [LINES_SHOWN, ROWS_SHOWN, COLUMNS_SHOWN, CHARACTERS_SHOWN] = [15, 8, 10, 200];
/** These would be true of the excerpt, and not of the file. */
const ABOUT_THE_END: readonly ReadingRule[] = ['file.cut-short', 'file.size-mismatch', 'file.empty'];

function shortened(text: string): string {
  return text.length > CHARACTERS_SHOWN ? `${text.slice(0, CHARACTERS_SHOWN)}…` : text;
}

function cellOf({ layout, cells }: Table, row: Row, column: number, faulty: boolean): PreviewCell {
  const text = shortened(row.text(column));
  if (column === layout.nameColumn) return { text, as: 'name' };
  if (faulty) return { text, as: 'skipped' };
  if (column < layout.values.from || column >= layout.values.to) {
    return { text, as: layout.fields.some(([, each]) => each === column) ? 'field' : 'skipped' };
  }
  const number = cells.read(row, column);
  if (number === UNREAD) return { text, as: 'unread' };
  if (Number.isNaN(number)) return { text, as: 'missing' };
  return layout.expected.cells === 'calls' ? { text, as: 'call' } : { text, as: 'number', number };
}

function glanceAt(table: Table, report: (problem: ReadProblem) => void): PreviewTable {
  const { layout, source, file, numberStyle } = table;
  const { expected, nameColumn, values, width } = layout;
  const first = Math.max(0, nameColumn - 2);
  const shown = Array.from({ length: Math.min(width - first, COLUMNS_SHOWN) }, (_, at) => first + at);
  const rows: PreviewTable['rows'] = [];
  // To the end of the excerpt, which is when the reader says what it made of the decimal mark.
  for (const row of table.rows()) {
    if (rows.length === ROWS_SHOWN) continue;
    const fault = table.faultOf(row);
    if (fault) report(fault);
    rows.push({ line: row.line, cells: shown.map((column) => cellOf(table, row, column, !!fault)) });
  }
  const feature = PART_OF_ROLE[source.role] === 'genotypes' ? 'marker' : 'trait';
  const [rowsAre, across] =
    expected.rows === 'features' ? ([feature, 'sample'] as const) : (['sample', feature] as const);
  const heading = (column: number): PreviewCell['as'] => {
    if (column >= values.from && column < values.to) return layout.download ? 'field' : 'name';
    return column === nameColumn || layout.fields.some(([, each]) => each === column) ? 'field' : 'skipped';
  };
  return {
    readAs: {
      role: source.role,
      separator: layout.dialect.separator,
      encoding: file.encoding,
      decimalMark: numberStyle.mark ?? '.',
      headerLine: layout.headed ? layout.headerLine : 0,
      skipColumns: nameColumn,
      transposed: expected.rows === 'features',
    },
    rowsAre,
    columnsAre: expected.cells === 'fields' || layout.download ? 'field' : across,
    columns: expected.cells === 'fields' ? layout.fields.length : values.to - values.from,
    header: shown.map((column) => ({ text: shortened(layout.header[column] ?? ''), as: heading(column) })),
    rows,
  };
}

/** Reads the start of a file with the readers that would read all of it, with `changes` on top of its options. */
export function previewReading(
  excerpt: Excerpt,
  changes: FileOptions,
  context: Omit<TableContext, 'genotypeCodes'>,
): ReadingPreview {
  const { name, format, conventions, start, whole } = excerpt;
  const options = { ...excerpt.options, ...changes };
  const role = options.role ?? excerpt.role;
  const text = readText(start, format === 'sheet' ? 'utf-8' : options.encoding, ignoreProblems);
  const lines = text.split(/\r\n?|\n/, LINES_SHOWN).map(shortened);
  if (lines.at(-1) === '') lines.pop();
  const problems = new Map<string, ReadProblem>();
  const report = (problem: ReadProblem): void => {
    if (!whole && ABOUT_THE_END.includes(problem.rule)) return;
    // A fault that every row has is told once.
    const key = problem.rule === 'file.assumed' ? problem.message : problem.rule;
    if (!problems.has(key)) problems.set(key, problem);
  };

  const source =
    role &&
    role !== 'ignore' &&
    tableSource({ name, format, path: '' }, role, context.kind, conventions, options);
  const opened =
    source && Table.open(source, { ...context, genotypeCodes: conventions.genotypeCodes }, report, start);
  const table = opened ? glanceAt(opened, report) : undefined;
  return { lines, table, problems: [...problems.values()], partial: !whole };
}
