import 'reflect-metadata';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it } from '@jest/globals';
import { Logger } from '@nestjs/common';
import { Settings } from '../settings/index.js';
import { JobDispatcher } from './job.dispatcher.js';

Logger.overrideLogger(false);

const HANDLERS: Record<string, object> = {
  map: { background: true },
  'look-up': { mostlyWaits: true },
  complete: { mostlyWaits: true },
  stage: {},
};

/** The jobs that start, of those queued in this order, while none ends. */
async function started(places: number, queue: string[]) {
  const running: string[] = [];
  const ends: (() => void)[] = [];
  const none = () => Promise.resolve([]);
  const dispatcher = new JobDispatcher(
    new Settings({ GREENROOM_JOB_CONCURRENCY: String(places) }),
    {
      leaseMs: 1000,
      expireOrphans: none,
      expired: none,
      queued: () => Promise.resolve(queue.map((_, id) => ({ id, attempt: 0 }))),
      find: (id: number) => Promise.resolve({ name: queue[id] }),
    } as any,
    {
      run: (id: number) => {
        running.push(queue[id]!);
        return new Promise<void>((end) => ends.push(end));
      },
      stopAll: () => undefined,
    } as any,
    { find: (name: string) => HANDLERS[name] } as any,
  );
  await dispatcher.start();
  await nextTurn();
  const stopped = dispatcher.onModuleDestroy();
  for (const end of ends) end();
  await stopped;
  return running;
}

it.each([
  ['fills its places', 2, 'stage stage stage', 'stage stage'],
  ['keeps a place free of background jobs', 3, 'map map map stage', 'map map stage'],
  ['runs a background job in its only place', 1, 'map stage', 'map'],
  ['gives no place to a job that mostly waits', 2, 'look-up map stage stage', 'look-up map stage'],
  ['runs one waiting job of each name', 1, 'look-up look-up complete stage', 'look-up complete stage'],
])('%s', async (_, places, queue, expected) => {
  expect(await started(places, queue.split(' '))).toEqual(expected.split(' '));
});
