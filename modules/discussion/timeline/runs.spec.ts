import { describe, expect, it } from '@jest/globals';
import { runsOf } from './runs.js';

const event = (type: string, actorId: number | null = 1, details = {}) => ({ type, actorId, details });

describe('runs of events', () => {
  it.each([
    ['folds one person’s fixes, undos and redos', [event('fix'), event('undo'), event('redo')], [3]],
    ['keeps two people apart', [event('fix'), event('fix', 2)], [1, 1]],
    [
      'ends a run at anything else',
      [event('fix'), event('comment'), event('comment'), event('fix')],
      [1, 1, 1, 1],
    ],
    [
      'never folds an accepted suggestion',
      [event('fix'), event('fix', 1, { suggestion: 4 }), event('fix')],
      [1, 1, 1],
    ],
    [
      'hides reading that went well',
      [event('fix'), event('stage'), event('staged', null), event('fix')],
      [2],
    ],
    ['shows reading that failed', [event('staged', null, { text: 'Cancelled' })], [1]],
  ])('%s', (_, events, lengths) => {
    expect(runsOf(events).map((run) => run.length)).toEqual(lengths);
  });
});
