import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 8;
const SORTED_AT_ONCE = 2048;

/** Lets a long read share the web process: it works in short slices, and other requests run between them. */
export class Pace {
  private readonly deadline: number;
  private sliceEnd = performance.now() + SLICE_MS;

  constructor(allowedMs = Infinity) {
    this.deadline = performance.now() + allowedMs;
  }

  /** Visits the items in order, and says whether it reached the last before the deadline. */
  async each<Item>(items: Iterable<Item>, visit: (item: Item) => void): Promise<boolean> {
    for (const item of items) {
      const now = performance.now();
      if (now >= this.deadline) return false;
      visit(item);
      if (now >= this.sliceEnd) await this.rest();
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
    if (performance.now() >= this.sliceEnd) await this.rest();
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
      if (merged.length % SORTED_AT_ONCE === 0 && performance.now() >= this.sliceEnd) await this.rest();
    }
  }

  private async rest(): Promise<void> {
    await setImmediate();
    this.sliceEnd = performance.now() + SLICE_MS;
  }
}

/** SQLite answers without ever waiting, so a long read has to step aside for other requests by itself. */
export function paced<Item>(items: AsyncIterable<Item> | Iterable<Item>): AsyncGenerator<Item> {
  return new Pace().through(items);
}
