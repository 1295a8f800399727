import { counted, formatCount } from '../../../words/index.js';
import type { ReadProblem } from '../../problem.js';
import { Fault } from '../archives/fault.js';
import type { Scratch } from '../archives/scratch.js';
import type { ZipMember } from '../archives/zip-directory.js';
import { numberText, type NumberFormat } from './number-formats.js';
import { parseInSteps, unescapeText, type Attributes, type XmlHandlers } from './xml.js';

/** The size of Excel's grid. */
const LAST_ROW = 1_048_576;
const LAST_COLUMN = 16_384;
const BATCH_CHARACTERS = 1 << 16;

const REMARKS = {
  date: 'formatted as a date or time, and read as one. If Excel made a date of a name or number, type it again as text.',
  percent: 'formatted as a percentage, and read as the fraction that is stored: 45% is 0.45.',
  lineBreak: 'holding a line break, which was read as a space.',
};

/** What the sheets of a workbook share. */
export interface SharedParts {
  strings: readonly string[];
  styles: readonly NumberFormat[];
  from1904: boolean;
  /** It asks to be calculated when it is opened, as one that a script has written does. */
  uncalculated: boolean;
}

export interface SheetCsv {
  path: string;
  /** Zero if no cell holds anything. */
  bytes: number;
  notes: ReadProblem[];
}

/** Writes a worksheet as CSV. Lines and fields are its rows and columns; a line ends at its last filled cell. */
export async function writeSheet(part: ZipMember, shared: SharedParts, scratch: Scratch): Promise<SheetCsv> {
  const sheet = new SheetReader(shared, scratch.limits.lineBytes);
  async function* lines(): AsyncGenerator<Buffer> {
    const steps = parseInSteps(scratch.metered(part.read()), sheet);
    while (!(await steps.next()).done) {
      // Rows stay as cells until here, because a few bytes of XML can name a long string many times.
      yield* batched(sheet.takeLines());
    }
  }
  return { ...(await scratch.write(lines())), notes: sheet.notes() };
}

function* batched(lines: Iterable<string>): Generator<Buffer> {
  let batch = '';
  for (const line of lines) {
    batch += line;
    if (batch.length < BATCH_CHARACTERS) continue;
    yield Buffer.from(batch);
    batch = '';
  }
  if (batch) yield Buffer.from(batch);
}

class SheetReader implements XmlHandlers {
  private readonly remarks = new Map<keyof typeof REMARKS, { count: number; line: number; column: number }>();
  private rows: { row: number; cells: [column: number, text: string][] }[] = [];
  private cells: [column: number, text: string][] = [];
  private linesTaken = 0;
  private row = 0;
  private column = 0;
  private rowLength = 0;
  private cell: Attributes = {};
  private stored?: string;
  private formula?: string;
  private inside?: 'value' | 'formula';
  private phonetic = false;

  constructor(
    private readonly shared: SharedParts,
    private readonly longestLine: number,
  ) {}

  readonly open = (name: string, attributes: Attributes): void => {
    if (name === 'c') {
      this.column = next(
        this.column,
        attributes.r === undefined ? undefined : columnOf(attributes.r),
        LAST_COLUMN,
      );
      this.cell = attributes;
      this.stored = this.formula = undefined;
    } else if (name === 'v' || (name === 't' && !this.phonetic)) {
      this.inside = 'value';
      this.stored ??= '';
    } else if (name === 'f') {
      this.inside = 'formula';
      this.formula = '';
    } else if (name === 'row') {
      this.row = next(this.row, attributes.r === undefined ? undefined : Number(attributes.r), LAST_ROW);
      this.column = this.rowLength = 0;
    } else if (name === 'rPh') this.phonetic = true;
  };

  readonly text = (text: string): void => {
    if (this.inside === 'value') this.stored = (this.stored ?? '') + text;
    else if (this.inside === 'formula') this.formula = text;
    if (this.inside) this.checkLength(this.rowLength + (this.stored?.length ?? 0));
  };

  readonly close = (name: string): void => {
    this.inside = undefined;
    if (name === 'c') {
      const text = this.cellText();
      if (text) this.cells.push([this.column, text]);
      this.checkLength((this.rowLength += text.length));
    } else if (name === 'row' && this.cells.length > 0) {
      this.rows.push({ row: this.row, cells: this.cells });
      this.cells = [];
    } else if (name === 'rPh') this.phonetic = false;
  };

  *takeLines(): Generator<string> {
    for (const { row, cells } of this.rows.splice(0)) {
      let line = '\n'.repeat(row - 1 - this.linesTaken);
      this.linesTaken = row;
      let width = 1;
      for (const [column, text] of cells) {
        line += ','.repeat(column - width) + (/[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
        width = column;
      }
      yield `${line}\n`;
    }
  }

  notes(): ReadProblem[] {
    return [...this.remarks].map(([remark, { count, line, column }]) => ({
      rule: 'file.assumed',
      message: `The sheet has ${counted(count, 'cell')} ${REMARKS[remark]}`,
      line,
      column,
    }));
  }

  private cellText(): string {
    const { stored, formula, cell } = this;
    // A script can write a formula without its result. That must not pass for a missing value.
    if (!stored)
      return formula !== undefined && (stored === undefined || cell.t !== 'str')
        ? this.oneLine(`=${formula}`)
        : '';
    // XlsxWriter stores 0 for every result.
    if (stored === '0' && formula !== undefined && this.shared.uncalculated)
      return this.oneLine(`=${formula}`);
    if (cell.t === 'b') return stored === '0' || stored === 'false' ? 'FALSE' : 'TRUE';
    if (cell.t === 's') {
      const text = this.shared.strings[Number(stored)];
      if (text === undefined) throw new RangeError('A cell names a string that the workbook lacks');
      return this.oneLine(text);
    }
    if (cell.t !== undefined && cell.t !== 'n') return this.oneLine(unescapeText(stored));

    const style = this.shared.styles[Number(cell.s ?? 0)] ?? { type: 'plain' };
    if (style.type === 'date' || style.type === 'time') this.remark('date');
    if (style.type === 'percent') this.remark('percent');
    return this.oneLine(numberText(stored.trim(), style, this.shared.from1904));
  }

  private oneLine(text: string): string {
    if (!/[\r\n]/.test(text)) return text;
    this.remark('lineBreak');
    return text.replace(/[\r\n]+/g, ' ');
  }

  private remark(remark: keyof typeof REMARKS): void {
    const first = this.remarks.get(remark) ?? { count: 0, line: this.row, column: this.column };
    first.count++;
    this.remarks.set(remark, first);
  }

  private checkLength(length: number): void {
    if (length <= this.longestLine) return;
    throw new Fault(
      'limit.exceeded',
      `A row is over the limit of ${formatCount(this.longestLine)} bytes. Take the long text out of it.`,
      { line: this.row },
    );
  }
}

/** Rows and cells may leave out their number, but never go backwards. */
function next(previous: number, stated: number | undefined, last: number): number {
  const position = stated ?? previous + 1;
  if (Number.isInteger(position) && position > previous && position <= last) return position;
  throw new RangeError('A row or cell is out of place');
}

/** 28 for `AB7`. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++)
    column = column * 26 + (reference.charCodeAt(at) & 31);
  return column;
}
