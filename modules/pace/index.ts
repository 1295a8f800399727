import { setImmediate } from 'node:timers/promises';

/** A page needs a turn of the event loop for each of its queries, and so waits for this many times over. */
const SLICE_MS = 0.5;
const SORTED_AT_ONCE = 2048;

let lastTurn: Promise<void> = Promise.resolve();

/** Long reads queue for their slices, so that many of them delay other requests no more than one does. */
function nextTurn(): Promise<void> {
  return (lastTurn = lastTurn.then(() => setImmediate()));
}

/** Lets a long read share the web process: it works in short slices, and other requests run between them. */
export class Pace {
  private readonly deadline: number;
  private sliceEnd = performance.now() + SLICE_MS;

  /** `abandoned` says that nobody waits for the result, which counts as the deadline. */
  constructor(
    allowedMs = Infinity,
    private readonly abandoned?: AbortSignal,
  ) {
    this.deadline = performance.now() + allowedMs;
  }

  /** Visits the items in order, and says whether it reached the last before the deadline. */
  async each<Item>(
    items: AsyncIterable<Item> | Iterable<Item>,
    visit: (item: Item) => void,
  ): Promise<boolean> {
    if (Symbol.asyncIterator in items) {
      for await (const item of items) if (!(await this.each([item], visit))) return false;
      return true;
    }
    for (const item of items) {
      if (performance.now() >= this.deadline || this.abandoned?.aborted) return false;
      visit(item);
      if (performance.now() >= this.sliceEnd) await this.rest();
    }
    return true;
  }

  async *through<Item>(items: AsyncIterable<Item> | Iterable<Item>): AsyncGenerator<Item> {
    for await (const item of items) {
      yield item;
      if (performance.now() >= this.sliceEnd) await this.rest();
    }
  }

  /** A stable merge sort. It always finishes, since half-sorted rows would mislead. */
  async sort<Item extends object>(items: Item[], compare: (a: Item, b: Item) => number): Promise<Item[]> {
    await this.giveWay();
    if (items.length <= SORTED_AT_ONCE) return items.sort(compare);
    const left = await this.sort(items.slice(0, items.length >> 1), compare);
    const right = await this.sort(items.slice(items.length >> 1), compare);
    const merged: Item[] = [];
    for (let l = 0, r = 0; ;) {
      const [a, b] = [left[l], right[r]];
      if (!a || !b) return merged.concat(left.slice(l), right.slice(r));
      const takesLeft = compare(a, b) <= 0;
      merged.push(takesLeft ? a : b);
      if (takesLeft) l++;
      else r++;
      if (merged.length % SORTED_AT_ONCE === 0) await this.giveWay();
    }
  }

  /** Waits for the next slice, if this one is used up. */
  async giveWay(): Promise<void> {
    if (performance.now() >= this.sliceEnd) await this.rest();
  }

  private async rest(): Promise<void> {
    await nextTurn();
    this.sliceEnd = performance.now() + SLICE_MS;
  }
}

/** SQLite answers without ever waiting, so a long read has to step aside for other requests by itself. */
export function paced<Item>(items: AsyncIterable<Item> | Iterable<Item>): AsyncGenerator<Item> {
  return new Pace().through(items);
}
