import { counted, formatCount, nameKey, quoted } from '../../words/index.js';
import type { ReadProblem } from '../problem.js';
import type { TableSource } from '../table-source.js';
import { unguarded, unguardedUnread } from '../text-guard.js';
import { CallReader, type CellReader, NumberReader, type NumberStyle } from './cell-readers.js';
import { detectDecimalMark } from './decimal-mark.js';
import { NUMERIC_FIELDS } from './field-names.js';
import { SIZE_COMMENT } from './header-line.js';
import { findLayout, type Layout, type TableContext } from './layout.js';
import { holdsValues, isNumber } from './likeness.js';
import { parseNumber } from './parse-number.js';
import { plainPubmedId } from './pubmed-id.js';
import { RecordReader } from './records.js';
import type { Row } from './row.js';
import { splitLine } from './split-record.js';
import {
  type Choice,
  ignoreProblems,
  problemIn,
  type Report,
  type TableProblem,
  UnreadableTable,
} from './table-problem.js';
import { openTextFile, type TextFile } from './text-file.js';

/** One table, ready to be read once from top to bottom in bounded memory. */
export class Table {
  readonly layout: Layout;
  /** Reads the cells of `layout.values`. */
  readonly cells: CellReader;
  readonly numberStyle: NumberStyle;
  private readonly numbers: NumberReader;
  private readonly records: RecordReader;
  private readonly declaredSizes = new Map<string, { size: number; line: number }>();

  private constructor(
    readonly source: TableSource,
    readonly file: TextFile,
    private readonly context: TableContext,
    private readonly report: Report,
  ) {
    this.layout = findLayout(file, source, context, report);
    const { dialect, headerLine, expected, genotypeCodes, missingCodes, download } = this.layout;
    this.numberStyle = this.findNumberStyle();
    this.numbers = new NumberReader(this.numberStyle, missingCodes);
    this.cells = expected.cells === 'calls' ? new CallReader(genotypeCodes, missingCodes) : this.numbers;
    const onComment = (text: string, line: number): void => this.readComment(text, line);
    this.records = new RecordReader(file, { dialect, limits: context.limits, headerLine, report, onComment });
    if (download) {
      report({
        rule: 'file.assumed',
        line: headerLine,
        message: `This was read as GeneNetwork’s download of one trait, ${quoted(download.name)}, with “x” for a missing value.`,
      });
    }
  }

  /** Gives nothing for a file that cannot be read as a table, and reports why. `bytes` are read in its place. */
  static open(
    source: TableSource,
    context: TableContext,
    onProblem: (problem: ReadProblem) => void,
    bytes?: Buffer,
  ): Table | undefined {
    const report: Report = (problem) => onProblem(problemIn(source, problem));
    try {
      const encoding = source.format === 'sheet' ? 'utf-8' : source.options.encoding;
      return new Table(source, openTextFile(bytes ?? source.path, encoding, report), context, report);
    } catch (error) {
      if (!(error instanceof UnreadableTable)) throw error;
      report(error.problem);
      return undefined;
    }
  }

  /** From 0 to 1. */
  get fractionRead(): number {
    return Math.min(1, this.records.position / this.file.bytes);
  }

  /** The rows below the header. Ask `faultOf` before trusting a row's cells. */
  *rows(): Generator<Row> {
    let count = 0;
    try {
      for (const row of this.records.rows()) {
        if (this.layout.headed && (row.line === this.layout.headerLine || this.repeatsHeader(row))) continue;
        count++;
        yield row;
      }
      this.checkSize(count);
    } catch (error) {
      if (!(error instanceof UnreadableTable)) throw error;
      this.report(error.problem);
    }
    this.numbers.finish(this.report);
  }

  nameOf(row: Row): string {
    return this.plain(row.text(this.layout.nameColumn));
  }

  /** The text of a cell that is neither a value nor missing. */
  unreadText(row: Row, column: number): string {
    return this.layout.guarded ? unguardedUnread(row.text(column)) : row.text(column);
  }

  /** Why a row's cells cannot be matched to the columns, if they cannot. */
  faultOf(row: Row): ReadProblem | undefined {
    const { width } = this.layout;
    const { format, options } = this.source;
    if (row.length === width) return undefined;
    const short = row.length < width;
    const length = short ? row.length : row.filledLength();
    if (short ? format === 'sheet' || options.padShortRows : length <= width) return undefined;

    const name = this.nameOf(row);
    const sizes = `${name === '' ? 'This row' : `The row of ${quoted(name)}`} has ${counted(length, 'cell')} where the table has ${counted(width, 'column')}`;
    const place = { line: row.line, column: Math.min(length, width) + 1 };
    const choices: Choice[] = [['Read the cells that short rows lack as missing', { padShortRows: true }]];
    let problem: TableProblem;
    if (!short) {
      const message = `${sizes}. Remove the extra cells, or put quotation marks around a cell that holds the separator.`;
      problem = { rule: 'row.ragged', ...place, value: row.text(width).slice(0, 200), message };
    } else if (row.ended) {
      problem = {
        rule: 'row.ragged',
        ...place,
        choices,
        message: `${sizes}. Add the cells that it lacks, or read them as missing if they are the last ones.`,
      };
    } else {
      problem = {
        rule: 'file.cut-short',
        ...place,
        choices,
        message: `${sizes}, and the file ends there, so it seems to be cut short. Upload the whole file.`,
      };
    }
    return problemIn(this.source, problem);
  }

  /** A row's metadata, without what is empty or missing. */
  fieldsOf(row: Row): Map<string, string> {
    const fields = new Map<string, string>();
    for (const [field, column] of this.layout.fields) {
      let text = row.text(column);
      // A dash is a common missing-value code, but it is also a strand.
      if (
        text === '' ||
        (this.layout.missingCodes.has(text) && !(text === '-' && field.startsWith('strand_')))
      )
        continue;
      if (NUMERIC_FIELDS.includes(field)) {
        const number = this.numbers.read(row, column);
        if (Number.isNaN(number)) continue;
        if (Number.isFinite(number) && parseNumber(text) !== number) text = String(number);
      } else if (field === 'pubmedid') {
        text = plainPubmedId(text);
      }
      fields.set(field, this.plain(text));
    }
    return fields;
  }

  private plain(text: string): string {
    return this.layout.guarded ? unguarded(text) : text;
  }

  /** Files that were pasted together have their header again, and names such as `10001` would pass for values. */
  private repeatsHeader(row: Row): boolean {
    const { header } = this.layout;
    if (!header.every((cell, column) => nameKey(this.plain(row.text(column))) === nameKey(cell)))
      return false;
    this.report({
      rule: 'file.assumed',
      line: row.line,
      message: 'This line repeats the header, and was passed over.',
    });
    return true;
  }

  private findNumberStyle(): NumberStyle {
    const { dialect, headerLine, headed, expected, values, fields } = this.layout;
    const chosen = this.source.options.decimalMark;
    if (chosen) return { mark: chosen, chosen: true, storesNumbers: this.source.format === 'sheet' };
    const columns = fields.flatMap(([field, column]) =>
      NUMERIC_FIELDS.includes(field) ? [[column, column + 1] as const] : [],
    );
    if (expected.cells === 'numbers') columns.push([values.from, values.to]);
    if (
      dialect.separator === ',' ||
      columns.length === 0 ||
      (dialect.separator !== ';' && !this.hasComma())
    ) {
      return { mark: '.', chosen: false };
    }
    const reader = new RecordReader(this.file, {
      dialect,
      limits: this.context.limits,
      headerLine,
      report: ignoreProblems,
    });
    try {
      const rows = reader.rows();
      if (headed) rows.next();
      return { mark: detectDecimalMark(rows, columns, dialect.separator), chosen: false };
    } catch (error) {
      if (error instanceof UnreadableTable) return { mark: '.', chosen: false };
      throw error;
    }
  }

  private hasComma(): boolean {
    for (const chunk of this.file.chunks()) if (chunk.includes(',')) return true;
    return false;
  }

  private readComment(text: string, line: number): void {
    const { dialect, headerLine, width, nameColumn, expected } = this.layout;
    const [, dimension, size] = SIZE_COMMENT.exec(text) ?? [];
    if (dimension && size) {
      this.declaredSizes.set(dimension.toLowerCase(), { size: Number(size), line });
      return;
    }
    if (line < headerLine || width < 2 || !text.includes(dialect.separator)) return;
    const cells = splitLine(text, dialect.separator)?.map((cell) => cell.trim()) ?? [];
    const mayBeShort = this.source.format === 'sheet' || this.source.options.padShortRows;
    if ((cells.length < width && !mayBeShort) || cells.slice(width).some(Boolean)) return;
    const isProse =
      /^\S\s/.test(text) && (dialect.separator === ' ' || text.includes(`${dialect.separator} `));
    const isRow =
      expected.cells === 'fields'
        ? !isProse && cells.slice(1).some(Boolean)
        : holdsValues(cells, expected) || (!isProse && cells.slice(1).some(isNumber));
    if (isRow) {
      this.report({
        rule: 'row.commented',
        line,
        value: cells[nameColumn]?.slice(0, 200),
        message:
          'This line was passed over as a comment, but looks like a row of data. If it is one, put its first cell in quotation marks.',
      });
    }
  }

  private checkSize(rows: number): void {
    const { headerLine, width } = this.layout;
    if (rows === 0) {
      this.report({
        rule: 'file.empty',
        line: headerLine,
        message: 'The table has a header but no rows. Export it again and replace it.',
      });
    }
    for (const [dimension, { size, line }] of this.declaredSizes) {
      const [found, unit] = dimension === 'nrow' ? [rows, 'row'] : [width, 'column'];
      if (found === size) continue;
      const cause =
        dimension === 'nrow' && found < size
          ? 'The file may be cut short: upload all of it'
          : 'Check the table';
      this.report({
        rule: 'file.size-mismatch',
        line,
        message: `This comment declares ${counted(size, unit)}, but the table has ${formatCount(found)}. ${cause}, or correct the comment.`,
      });
    }
  }
}
