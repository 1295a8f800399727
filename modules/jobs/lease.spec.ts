import { afterEach, beforeEach, describe, expect, it, jest } from '@jest/globals';
import { Lease } from './lease.js';

describe('Lease', () => {
  beforeEach(() => void jest.useFakeTimers());
  afterEach(() => void jest.useRealTimers());

  it('lasts while it is renewed, and is lost for good when renewals stop', () => {
    let losses = 0;
    const lease = new Lease(1000, () => losses++);
    jest.advanceTimersByTime(900);
    expect(lease.isDue).toBe(true);
    lease.renewed();
    expect(lease.isDue).toBe(false);
    jest.advanceTimersByTime(900);
    expect(lease.isLost).toBe(false);

    jest.advanceTimersByTime(100);
    lease.renewed();
    jest.advanceTimersByTime(5000);
    expect({ isLost: lease.isLost, losses }).toEqual({ isLost: true, losses: 1 });
  });
});
