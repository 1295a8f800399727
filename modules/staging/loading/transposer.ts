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
/** A byte that UTF-8 never has. */
const END_OF_TEXT = 0xff;

function endOfText(texts: Buffer, start: number): number {
  let end = start;
  while (end < texts.length && texts[end] !== END_OF_TEXT) end++;
  return end;
}

/** Gives where the text ends. For a few ASCII characters, a loop is far quicker than a call into the encoder. */
function writeText(texts: Buffer, start: number, text: string): number {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 0x80) return start + texts.write(text, start);
    texts[start + at] = code;
  }
  return start + text.length;
}

/** `asLatin1` has a character for each byte, so ASCII can be cut out of it without decoding. */
function readText(texts: Buffer, asLatin1: string, start: number): string {
  const end = endOfText(texts, start);
  for (let at = start; at < end; at++)
    if ((texts[at] ?? 0) >= 0x80) return texts.toString('utf8', start, end);
  return asLatin1.slice(start, end);
}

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
  private texts = Buffer.alloc(0);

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
      if (band.heldRows === this.tileRows || band.texts.length * TEXT_COST > band.numbers.length)
        this.spill(band);
      from += band.width;
    }
    this.rows++;
  }

  /** Every column in order. Each is good only until the next is asked for. */
  *columns(): Generator<Strip> {
    const { rows } = this;
    const cells = new Float64Array(rows * (this.bands[0]?.width ?? 0));
    const starts = new Uint32Array(cells.length);
    const numbers = new Float64Array(rows);
    for (const band of this.bands) {
      const texts = this.readBack(band, cells, starts);
      const asLatin1 = texts.toString('latin1');
      for (let column = 0; column < band.width; column++) {
        for (let row = 0; row < rows; row++) numbers[row] = cells[row * band.width + column] ?? NaN;
        const textAt = (row: number): string =>
          readText(texts, asLatin1, starts[row * band.width + column] ?? 0);
        yield { numbers, textAt };
      }
    }
  }

  close(): void {
    closeSync(this.descriptor);
    rmSync(this.path, { force: true });
  }

  private spill(band: Band): void {
    const numbers = new Uint8Array(band.numbers.buffer, 0, band.heldRows * band.width * 8);
    // UTF-8 takes at most three bytes for each unit of a string.
    const texts = this.roomFor(band.texts.reduce((sum, text) => sum + 3 * text.length + 1, 0));
    let textBytes = 0;
    for (const text of band.texts) {
      textBytes = writeText(texts, textBytes, text);
      texts[textBytes++] = END_OF_TEXT;
    }
    writeFileSync(this.descriptor, numbers);
    if (textBytes > 0) writeFileSync(this.descriptor, texts.subarray(0, textBytes));
    band.tiles.push({ offset: this.written, rows: band.heldRows, textBytes });
    this.written += numbers.length + textBytes;
    band.heldRows = 0;
    band.texts = [];
  }

  /**
   * Fills `cells` with the band's rows, and `starts` with where each cell's text is in the bytes that it gives.
   * Texts stay bytes until they are asked for: as strings, a band of them would outlive the young heap.
   */
  private readBack(band: Band, cells: Float64Array, starts: Uint32Array): Buffer {
    if (band.heldRows > 0) this.spill(band);
    const texts = this.roomFor(band.tiles.reduce((sum, tile) => sum + tile.textBytes, 0));
    let [cell, textAt] = [0, 0];
    for (const tile of band.tiles) {
      const length = tile.rows * band.width;
      this.readExactly(new Uint8Array(cells.buffer, cell * 8, length * 8), tile.offset);
      if (tile.textBytes > 0) {
        this.readExactly(texts.subarray(textAt, textAt + tile.textBytes), tile.offset + length * 8);
        for (let at = cell; at < cell + length; at++) {
          if (cells[at] !== UNREAD) continue;
          starts[at] = textAt;
          textAt = endOfText(texts, textAt) + 1;
        }
      }
      cell += length;
    }
    return texts;
  }

  /** One buffer serves all tiles and bands, since spent buffers pile up outside the heap until a collection. */
  private roomFor(bytes: number): Buffer {
    if (this.texts.length < bytes) this.texts = Buffer.allocUnsafe(2 * bytes);
    return this.texts.subarray(0, bytes);
  }

  private readExactly(into: Uint8Array, offset: number): void {
    if (readSync(this.descriptor, into, 0, into.length, offset) < into.length) {
      throw new Error(`The scratch file ${this.path} is shorter than what was written to it.`);
    }
  }
}
