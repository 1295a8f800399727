import { describe, expect, it } from '@jest/globals';
import { Pace, paced } from './index.js';

describe('A paced read', () => {
  it('sorts a long list in slices as it would at once, ties included', async () => {
    const items = Array.from({ length: 9001 }, (_, id) => ({ id, key: (id * 7919) % 101 }));
    const byKey = (a: { key: number }, b: { key: number }) => a.key - b.key;
    expect(await new Pace().sort([...items], byKey)).toEqual(items.toSorted(byKey));
  });

  it('lets other work run, though its source never waits', async () => {
    const other = { hasRun: false };
    setImmediate(() => (other.hasRun = true));
    function* untilOtherHasRun() {
      for (let item = 0; item < 5_000_000 && !other.hasRun; item++) yield item;
    }
    let next = 0;
    for await (const item of paced(untilOtherHasRun())) if (item === next) next++;
    expect(other.hasRun).toBe(true);
    expect(next).toBeGreaterThan(0);
  });

  it('gives one slice in each turn of the event loop, however many reads want one', async () => {
    let turn = 0;
    const count = () => {
      turn++;
      counting = setImmediate(count);
    };
    let counting = setImmediate(count);
    const turns: number[] = [];
    const outlastSlice = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    const read = () =>
      new Pace().each([1, 2, 3, 4], () => {
        outlastSlice();
        turns.push(turn);
      });
    await Promise.all([read(), read(), read()]);
    clearImmediate(counting);
    const waitedFor = turns.filter((each) => each > 0);
    expect(waitedFor.length).toBeGreaterThan(3);
    expect(waitedFor).toEqual([...new Set(waitedFor)]);
  });
});
