import type { GenotypeCodes } from '../calls.js';
import type { Kind } from '../kind.js';
import type { ReadingLimits } from '../limits.js';
import type { Role } from '../role.js';
import type { TableSource } from '../table-source.js';
import { unguarded } from '../text-guard.js';
import { type Columns, findColumns } from './columns.js';
import { type Span, withoutEdgeFields } from './edge-fields.js';
import { knownField, nameFields } from './field-names.js';
import {
  findGenoColumns,
  findTraitDownload,
  type GenoFacts,
  readGenoFacts,
  type TraitDownload,
} from './genenetwork-layouts.js';
import { findHeaderLine } from './header-line.js';
import { type Expectation, isNumber } from './likeness.js';
import { type Dialect, RecordReader } from './records.js';
import { commonest, findSeparator } from './separator.js';
import { ignoreProblems, type Report, UnreadableTable } from './table-problem.js';
import { type Glimpse, readStart } from './table-start.js';
import type { TextFile } from './text-file.js';

export interface TableContext {
  kind: Kind;
  limits: ReadingLimits;
  genotypeCodes: GenotypeCodes;
  /** The header of the column that holds a sample's sex, if the control file names one. */
  sexAttribute?: string;
}

/** Where everything is in a table. Columns count from 0, as the rows of data have them. */
export interface Layout extends Columns {
  dialect: Dialect;
  expected: Expectation;
  /** Without a header, `headerLine` is the line of the first row, and the columns are named by their numbers. */
  headed: boolean;
  headerLine: number;
  header: string[];
  guarded: boolean;
  /** The columns of numbers or calls. There are none in a table of metadata. */
  values: Span;
  fields: [field: string, column: number][];
  missingCodes: ReadonlySet<string>;
  genotypeCodes: GenotypeCodes;
  /** The first cells of the header and of the first rows, starting at the column of names. */
  corner: string[][];
  geno?: GenoFacts;
  download?: TraitDownload;
}

const CELLS_OF_ROLE: Readonly<Record<Role, Expectation['cells']>> = {
  pheno: 'numbers',
  phenose: 'numbers',
  phenonum: 'numbers',
  geno: 'calls',
  founder_geno: 'calls',
  phenocovar: 'fields',
  gmap: 'fields',
  pmap: 'fields',
  covar: 'fields',
};

function unreadable(rule: 'file.empty' | 'file.header', message: string, line?: number): UnreadableTable {
  return new UnreadableTable({ rule, message, line });
}

function readHeader(file: TextFile, dialect: Dialect, limits: ReadingLimits, headerLine: number): string[] {
  const [row] = new RecordReader(file, { dialect, limits, headerLine, report: ignoreProblems }).rows();
  const header = row?.texts() ?? [];
  const mark = dialect.commentMarks.find((start) => header[0]?.startsWith(start));
  if (mark !== undefined) header[0] = header[0]?.slice(mark.length).trim() ?? '';
  return header;
}

/** Stands in for the header of a table that has none. */
function numberedHeader(records: readonly Glimpse[], line: number): Glimpse {
  const usual = commonest(records.map((record) => record.length));
  const length = Math.max(1, ...records.map((record) => Math.min(record.filledLength, usual)));
  const cells = Array.from({ length }, (_, column) => (column === 0 ? 'id' : `column ${column + 1}`));
  return { line, cells, length, filledLength: length };
}

function rowsOf(source: TableSource): Expectation['rows'] {
  if (CELLS_OF_ROLE[source.role] === 'fields') return source.role === 'covar' ? 'samples' : 'features';
  return source.transposed || source.format === 'geno' ? 'features' : 'samples';
}

/** Works out a table's layout from its first lines. */
export function findLayout(
  file: TextFile,
  source: TableSource,
  context: TableContext,
  report: Report,
): Layout {
  const { role, format, options } = source;
  const { kind, limits } = context;
  const commentMarks = [source.commentChar, ...(format === 'geno' ? ['#', '@'] : [])].filter(Boolean);
  const dialect: Dialect = {
    separator: findSeparator(file, source, { commentMarks, limits, report }),
    commentMarks,
    literalQuotes: format === 'sheet' ? false : options.literalQuotes,
  };
  const start = readStart(file, dialect, limits);
  if (start.records.length === 0) {
    throw unreadable(
      'file.empty',
      'The file is empty, or has only comments. Export it again and replace it.',
    );
  }

  const geno = format === 'geno' ? readGenoFacts(start) : undefined;
  let download = role === 'pheno' ? findTraitDownload(start, source.name) : undefined;
  if (download?.headerLine !== (options.headerLine ?? download?.headerLine)) download = undefined;
  const genotypeCodes = geno?.codes.some(({ call }) => call !== 0) ? geno.codes : context.genotypeCodes;
  const missingCodes = new Set([
    ...source.missingCodes,
    ...(geno ? [geno.unknown] : []),
    ...(download ? ['x'] : []),
  ]);
  const cells = CELLS_OF_ROLE[role];
  const expected: Expectation = {
    rows: download ? 'samples' : rowsOf(source),
    cells,
    codes: new Set([
      ...missingCodes,
      ...(cells === 'calls' ? genotypeCodes.map(({ symbol }) => symbol) : []),
    ]),
    isKnownField: (header) => knownField(header, role, kind) !== undefined,
  };

  const headed = options.headerLine !== 0;
  const headerLine =
    (headed ? options.headerLine : start.records[0]?.line) ??
    download?.headerLine ??
    (geno
      ? ((start.records.find((record) => findGenoColumns(record.cells)) ?? start.records[0])?.line ?? 1)
      : findHeaderLine(start, dialect, expected, report));
  const { records } =
    headerLine === start.records[0]?.line ? start : readStart(file, dialect, limits, headerLine);
  const [top, ...below] = headed ? records : [numberedHeader(records, headerLine), ...records];
  if (top?.line !== headerLine) {
    throw unreadable(
      'file.header',
      'This line was chosen as the header, but has nothing on it. Choose another.',
      headerLine,
    );
  }

  const guarded = geno?.guarded ?? source.guarded ?? false;
  const header = (headed ? readHeader(file, dialect, limits, headerLine) : top.cells).map((cell) =>
    guarded ? unguarded(cell) : cell,
  );
  const columns: Columns =
    geno || download
      ? { headerShift: 0, width: top.filledLength, nameColumn: download?.nameColumn ?? 0 }
      : findColumns(top, below, options, expected, report);
  if (columns.headerShift) header.unshift('');
  // With spaces between the cells, the mark of a commented header can stand alone.
  else if (
    dialect.separator === ' ' &&
    commentMarks.includes(top.cells[0] ?? '') &&
    top.length > (below[0]?.length ?? Infinity)
  ) {
    header.shift();
    columns.width--;
  }
  header.length = columns.width;

  const describedAs = expected.rows === 'features' && cells === 'numbers' ? 'phenocovar' : role;
  let values =
    columns.dataFirst && cells !== 'fields'
      ? { from: 0, to: columns.nameColumn }
      : { from: columns.nameColumn + 1, to: columns.width };
  if (geno) {
    const symbols = genotypeCodes.flatMap(({ symbol }) => (isNumber(symbol) ? [] : symbol));
    const leading = findGenoColumns(header, (column) =>
      below.some((row) => symbols.includes(row.cells[column] ?? '')),
    );
    if (!leading) {
      throw unreadable(
        'file.header',
        'The header of a .geno file must start with Chr, Locus and cM, and perhaps Mb. Correct it.',
        headerLine,
      );
    }
    [columns.nameColumn, values.from] = [leading.nameColumn, leading.firstValueColumn];
  } else if (download) {
    values.to = values.from + download.layers.length;
  } else if (cells === 'fields') {
    values.to = values.from;
  } else if (expected.rows === 'features') {
    const fieldOf = (text: string): string | undefined => knownField(text, describedAs, kind);
    values = withoutEdgeFields(values, { header, headerLine, rows: below, expected, fieldOf }, report);
  }
  if (columns.nameColumn >= columns.width || (cells !== 'fields' && values.from >= values.to)) {
    throw unreadable(
      'file.header',
      'The table has no column of data beside its names. Check its separator and its header.',
      headerLine,
    );
  }

  const fieldColumns: number[] = [];
  for (let column = geno || columns.dataFirst ? 0 : columns.nameColumn; column < columns.width; column++) {
    if (column !== columns.nameColumn && (column < values.from || column >= values.to))
      fieldColumns.push(column);
  }
  return {
    ...columns,
    dialect,
    expected,
    headed,
    headerLine,
    header,
    guarded,
    values,
    fields: nameFields(header, fieldColumns, { role: describedAs, kind, sexAttribute: context.sexAttribute }),
    missingCodes,
    genotypeCodes,
    corner: [header, ...below.slice(0, 12).map((record) => record.cells)].map((row) =>
      row.slice(columns.nameColumn, columns.nameColumn + 8).map((cell) => cell.slice(0, 255).trim()),
    ),
    geno,
    download,
  };
}
