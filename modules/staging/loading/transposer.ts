import { closeSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { UNREAD } from '../../formats/index.js';

/** A row or a column of a table: its numbers, and the text of each cell whose number is `UNREAD`. */
export interface Strip {
  numbers: Float64Array;
  textAt: (position: number) => string;
}

/** A run of neighbouring columns. */
interface Band {
  width: number;
  /** The rows that are still in memory, one after another, and the texts of their unread cells in order. */
  numbers: Float64Array;
  texts: string[];
  heldRows: number;
  tiles: { offset: number; rows: number; textBytes: number }[];
}

/** A text costs about this many times the memory of a number. */
const TEXT_COST = 16;

/**
 * Turns rows into columns in bounded memory. Each band of columns goes to a scratch file in tiles of a
 * few rows, and is later read back whole.
 */
export class Transposer {
  private readonly descriptor: number;
  private readonly bands: Band[] = [];
  private readonly tileRows: number;
  private rows = 0;
  private written = 0;

  /** `mostRows` is an estimate from above. `budget` is how many cells may be in memory. */
  constructor(
    private readonly path: string,
    width: number,
    mostRows: number,
    budget = 1 << 20,
  ) {
    const bandWidth = Math.max(1, Math.floor(budget / 2 / Math.max(mostRows, 1)));
    this.tileRows = Math.max(1, Math.min(Math.ceil(mostRows), Math.floor(budget / width)));
    for (let from = 0; from < width; from += bandWidth) {
      const columns = Math.min(bandWidth, width - from);
      const numbers = new Float64Array(columns * this.tileRows);
      this.bands.push({ width: columns, numbers, texts: [], heldRows: 0, tiles: [] });
    }
    this.descriptor = openSync(path, 'w+');
  }

  addRow({ numbers, textAt }: Strip): void {
    let from = 0;
    for (const band of this.bands) {
      const cells = numbers.subarray(from, from + band.width);
      band.numbers.set(cells, band.heldRows++ * band.width);
      for (let at = cells.indexOf(UNREAD); at >= 0 && at < cells.length; at++) {
        if (cells[at] === UNREAD) band.texts.push(textAt(from + at));
      }
      if (band.heldRows === this.tileRows || band.texts.length * TEXT_COST > band.numbers.length) this.spill(band);
      from += band.width;
    }
    this.rows++;
  }

  /** Every column in order. Each is good only until the next is asked for. */
  *columns(): Generator<Strip> {
    const { rows } = this;
    const cells = new Float64Array(rows * (this.bands[0]?.width ?? 0));
    const numbers = new Float64Array(rows);
    for (const band of this.bands) {
      const texts = this.readBack(band, cells);
      for (let column = 0; column < band.width; column++) {
        for (let row = 0; row < rows; row++) numbers[row] = cells[row * band.width + column] ?? NaN;
        yield { numbers, textAt: (row) => texts[row * band.width + column] ?? '' };
      }
    }
  }

  close(): void {
    closeSync(this.descriptor);
    rmSync(this.path, { force: true });
  }

  private spill(band: Band): void {
    const numbers = new Uint8Array(band.numbers.buffer, 0, band.heldRows * band.width * 8);
    const texts = Buffer.from(band.texts.length > 0 ? JSON.stringify(band.texts) : '');
    writeFileSync(this.descriptor, numbers);
    if (texts.length > 0) writeFileSync(this.descriptor, texts);
    band.tiles.push({ offset: this.written, rows: band.heldRows, textBytes: texts.length });
    this.written += numbers.length + texts.length;
    band.heldRows = 0;
    band.texts = [];
  }

  /** Fills `cells` with the band's rows, and gives the texts at the same positions. */
  private readBack(band: Band, cells: Float64Array): string[] {
    if (band.heldRows > 0) this.spill(band);
    let texts: string[] = [];
    let start = 0;
    for (const { offset, rows, textBytes } of band.tiles) {
      const length = rows * band.width;
      this.readExactly(new Uint8Array(cells.buffer, start * 8, length * 8), offset);
      if (textBytes > 0) {
        const json = Buffer.allocUnsafe(textBytes);
        this.readExactly(json, offset + length * 8);
        if (texts.length === 0) texts = new Array<string>(this.rows * band.width);
        let at = start;
        for (const text of JSON.parse(json.toString()) as string[]) {
          at = cells.indexOf(UNREAD, at);
          texts[at++] = text;
        }
      }
      start += length;
    }
    return texts;
  }

  private readExactly(into: Uint8Array, offset: number): void {
    if (readSync(this.descriptor, into, 0, into.length, offset) < into.length) {
      throw new Error(`The scratch file ${this.path} is shorter than what was written to it.`);
    }
  }
}
