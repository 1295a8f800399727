import { guarded, guardedUnread, parseNumber } from '../formats/index.js';
import { paced } from '../pace/index.js';
import { type Cell, type Layer, Vector } from '../staging/index.js';
import type { ExportColumn, ExportSample } from './source.js';
import type { Survey } from './survey.js';

/** The cells of each line, ready to be joined. A very long line gives them one by one, and not as an array. */
export type Lines = AsyncIterable<Iterable<string>> | Iterable<Iterable<string>>;

/** How many cells a writer may hold while it puts them in another order. */
export const CELLS_IN_MEMORY = 4_000_000;
export const CHUNK_CHARACTERS = 32_768;
const EXCEL_COLUMNS = 16_384;

/**
 * The shortest exact form, as `String` gives it. But V8 puts what `String` makes of a number straight into its old
 * generation, where millions of them pile up between collections.
 */
export function numberText(number: number): string {
  return JSON.stringify(number);
}

async function* chunksOf(lines: Lines, separator: string, lineEnd: string): AsyncGenerator<string> {
  let text = '';
  for await (const cells of lines) {
    let before = '';
    for (const cell of Array.isArray(cells) ? [cells.join(separator)] : cells) {
      text += before + cell;
      before = separator;
      if (text.length < CHUNK_CHARACTERS) continue;
      yield text;
      text = '';
    }
    text += lineEnd;
  }
  if (text !== '') yield text;
}

/** A chunk may end anywhere in a line. */
export function joined(lines: Lines, separator: string, lineEnd = '\n'): AsyncGenerator<string> {
  return paced(chunksOf(lines, separator, lineEnd));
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
  if (typeof cell === 'number') return symbols?.get(cell) ?? numberText(cell);
  return cell === null ? missing : csvQuoted(guardedUnread(cell));
}

/**
 * A line for each sample, of its `heading` and its cells for all features. The matrix is read once for as many samples
 * as fit in memory, so each line must be read before the next is asked for.
 */
export async function* linesBySample(
  survey: Survey,
  columns: readonly { at?: number; heading?: string }[],
  layer: Layer,
  textOf: (cell: Cell) => string,
): AsyncGenerator<Iterable<string>> {
  const { featureCount } = survey;
  const step = Math.min(columns.length, Math.max(1, Math.floor(CELLS_IN_MEMORY / featureCount)));
  const numbers = new Float64Array(step * featureCount);
  function* line(vector: Vector, heading?: string): Generator<string> {
    if (heading !== undefined) yield heading;
    for (let feature = 0; feature < featureCount; feature++) yield textOf(vector.get(feature));
  }
  for (let from = 0; from < columns.length; from += step) {
    const block = columns.slice(from, from + step).map(({ at = -1, heading }, place) => {
      const vector = new Vector(numbers.subarray(place * featureCount, (place + 1) * featureCount));
      return { at, heading, vector };
    });
    let feature = 0;
    for await (const { cells } of survey.rows()) {
      const row = cells[layer];
      for (const { at, vector } of block) {
        const number = (vector.numbers[feature] = row.number(at));
        const text = Number.isNaN(number) ? row.unread.get(at) : undefined;
        if (text !== undefined) vector.unread.set(feature, text);
      }
      feature++;
    }
    for (const { vector, heading } of block) yield line(vector, heading);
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
): AsyncGenerator<Iterable<string>> {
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
  const headed = columns.map(({ at, name }) => ({ at, heading: csvName(name) }));
  yield* linesBySample(survey, headed, layer, (cell) => csvCell(cell, style));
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
  for await (const { name, fields } of subjects) {
    const texts = columns.map((field) => fields.get(field));
    yield [
      csvName(name),
      ...texts.map((text) => (text === undefined ? missing : csvQuoted(fieldText(text)))),
    ];
  }
}
