import { setImmediate as turn } from 'node:timers/promises';
import { describe, expect, it } from '@jest/globals';
import { LocalDelivery } from './local.delivery.js';

describe('LocalDelivery', () => {
  it('runs no more than its limit at once, in order, and nothing after it is closed', async () => {
    const finishers = new Map<number, () => void>();
    const delivery = new LocalDelivery();
    delivery.consume((id) => new Promise((resolve) => finishers.set(id, resolve)), 2);
    delivery.announce([1, 2, 3, 4].map((id) => ({ id, attempt: 0 })));
    expect([...finishers.keys()]).toEqual([1, 2]);

    finishers.get(2)!();
    await turn();
    expect([...finishers.keys()]).toEqual([1, 2, 3]);

    await delivery.close();
    finishers.get(1)!();
    await turn();
    expect(finishers.has(4)).toBe(false);
  });
});
