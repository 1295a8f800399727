import { type Layer, LAYERS } from './model.js';

/** A number, the text of a cell that could not be read as one, or `null` for missing. */
export type Cell = number | string | null;

/** For JSON and SQL, which have no `NaN` to stand for a missing number. */
export function orNull(number = NaN): number | null {
  return Number.isNaN(number) ? null : number;
}

const NO_NUMBERS = new Float64Array(0);

/** One layer of one feature, indexed by sample id. */
export class Vector {
  constructor(
    /** `NaN` where a cell is missing or unread. It may be shorter than the list of samples. */
    public numbers: Float64Array = NO_NUMBERS,
    public unread = new Map<number, string>(),
  ) {}

  /** The cell's number, or `NaN`. */
  number(sampleId: number): number {
    return this.numbers[sampleId] ?? NaN;
  }

  get(sampleId: number): Cell {
    const number = this.number(sampleId);
    return Number.isNaN(number) ? (this.unread.get(sampleId) ?? null) : number;
  }

  set(sampleId: number, cell: Cell): void {
    if (typeof cell === 'string') this.unread.set(sampleId, cell);
    else this.unread.delete(sampleId);
    if (sampleId >= this.numbers.length) {
      if (typeof cell !== 'number') return;
      const longer = new Float64Array(sampleId + 1).fill(NaN);
      longer.set(this.numbers);
      this.numbers = longer;
    }
    // Adding zero turns -0 into 0, which is all that the main database can hold.
    this.numbers[sampleId] = typeof cell === 'number' ? cell + 0 : NaN;
  }

  /** Replaces each unread cell by what `read` makes of its text, and says whether any changed. */
  settle(read: (text: string) => Cell): boolean {
    let changed = false;
    for (const [sampleId, text] of this.unread) {
      const cell = read(text);
      if (cell === text) continue;
      this.set(sampleId, cell);
      changed = true;
    }
    return changed;
  }

  /** The ids of the samples whose number passes the test. */
  where(test: (number: number, sampleId: number) => boolean): number[] {
    const { numbers } = this;
    const found: number[] = [];
    for (let id = 0; id < numbers.length; id++) {
      const number = numbers[id] ?? NaN;
      if (!Number.isNaN(number) && test(number, id)) found.push(id);
    }
    return found;
  }

  /** The ids of the samples that have a number or unread text, in order. */
  filled(): number[] {
    const ids = this.where(() => true);
    return this.unread.size === 0 ? ids : [...ids, ...this.unread.keys()].sort((a, b) => a - b);
  }
}

export type Cells = Record<Layer, Vector>;

export function emptyCells(): Cells {
  return { value: new Vector(), se: new Vector(), n: new Vector() };
}

/** Every cell in which two versions of a feature differ. */
export function* differingCells(a: Cells, b: Cells): Generator<[layer: Layer, sampleId: number]> {
  for (const layer of LAYERS) {
    const [left, right] = [a[layer], b[layer]];
    let end = Math.max(left.numbers.length, right.numbers.length);
    for (const id of [...left.unread.keys(), ...right.unread.keys()]) end = Math.max(end, id + 1);
    for (let id = 0; id < end; id++) if (left.get(id) !== right.get(id)) yield [layer, id];
  }
}
