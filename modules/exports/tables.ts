import { guarded, guardedUnread, parseNumber } from '../formats/index.js';
import { paced } from '../pace/index.js';
import { type Cell, type Layer, Vector } from '../staging/index.js';
import type { ExportColumn, ExportSample } from './source.js';
import type { Survey } from './survey.js';

/** The cells of each line, ready to be joined. */
export type Lines = AsyncIterable<readonly string[]> | Iterable<readonly string[]>;

/** How many cells a writer may hold while it puts them in another order. */
export const CELLS_IN_MEMORY = 4_000_000;
const CHUNK_CHARACTERS = 65_536;
const EXCEL_COLUMNS = 16_384;

export async function* joined(lines: Lines, separator: string, lineEnd = '\n'): AsyncGenerator<string> {
  let text = '';
  for await (const cells of lines) {
    text += cells.join(separator) + lineEnd;
    if (text.length < CHUNK_CHARACTERS) continue;
    yield text;
    text = '';
  }
  if (text !== '') yield text;
}

/** Semicolons and tabs are quoted too: a spreadsheet that splits there could find a formula behind one. */
function csvQuoted(text: string): string {
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvName(name: string): string {
  return csvQuoted(guarded(name));
}

/** Metadata is text, but a negative number in it must stay a number. */
function fieldText(text: string): string {
  return text.startsWith('-') && parseNumber(text) !== undefined ? text : guarded(text);
}

export interface CellStyle {
  missing: string;
  /** For calls. */
  symbols?: ReadonlyMap<number, string>;
}

function csvCell(cell: Cell, { missing, symbols }: CellStyle): string {
  if (typeof cell === 'number') return symbols?.get(cell) ?? String(cell);
  return cell === null ? missing : csvQuoted(guardedUnread(cell));
}

/** Each sample's cells for all features. The matrix is read once for as many samples as fit in memory. */
export async function* bySample<Column extends { at?: number }>(
  survey: Survey,
  columns: readonly Column[],
  layer: Layer,
): AsyncGenerator<[Column, Cell[]]> {
  const { featureCount: length } = survey;
  const step = Math.max(1, Math.floor(CELLS_IN_MEMORY / length));
  for (let from = 0; from < columns.length; from += step) {
    const block = columns
      .slice(from, from + step)
      .map((column) => ({ column, vector: new Vector(new Float64Array(length)) }));
    let feature = 0;
    for await (const { cells } of survey.rows()) {
      for (const { column, vector } of block)
        vector.set(feature, column.at === undefined ? null : cells[layer].get(column.at));
      feature++;
    }
    for await (const { column, vector } of paced(block))
      yield [column, Array.from({ length }, (_, at) => vector.get(at))];
  }
}

/** The layout that an upload of the same kind has by default, unless a spreadsheet would cut it off. */
export function hasSamplesInRows(survey: Survey): boolean {
  return survey.holdsPhenotypes && survey.featureCount < EXCEL_COLUMNS;
}

export async function* wideLines(
  survey: Survey,
  layer: Layer,
  style: CellStyle,
  columns: readonly ExportColumn[] = survey.samples,
): AsyncGenerator<string[]> {
  if (!hasSamplesInRows(survey)) {
    yield ['id', ...columns.map(({ name }) => csvName(name))];
    for await (const row of survey.rows()) {
      yield [
        csvName(survey.labelOf(row)),
        ...columns.map(({ at }) => csvCell(row.cells[layer].get(at), style)),
      ];
    }
    return;
  }
  const header = ['id'];
  for await (const row of survey.rows()) header.push(csvName(survey.labelOf(row)));
  yield header;
  for await (const [{ name }, cells] of bySample(survey, columns, layer)) {
    yield [csvName(name), ...cells.map((cell) => csvCell(cell, style))];
  }
}

export function fieldsOf(samples: readonly ExportSample[]): string[] {
  return [...new Set(samples.flatMap(({ fields }) => [...fields.keys()]))];
}

/** A table of metadata, with a row for each sample or feature. */
export async function* fieldLines(
  subjects: AsyncIterable<ExportSample> | Iterable<ExportSample>,
  columns: readonly string[],
  missing: string,
): AsyncGenerator<string[]> {
  yield ['id', ...columns.map(csvName)];
  for await (const { name, fields } of paced(subjects)) {
    const texts = columns.map((field) => fields.get(field));
    yield [
      csvName(name),
      ...texts.map((text) => (text === undefined ? missing : csvQuoted(fieldText(text)))),
    ];
  }
}
