import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, Logger } from '@nestjs/common';
import type { Lock, Locker } from '@tus/server';
import { type FindOptionsWhere, IsNull, LessThan } from 'typeorm';
import { WorkflowStore } from '../../database/index.js';
import { Refusal } from '../../refusal/index.js';
import { Resumable } from './resumable.entity.js';

const LEASE_MS = 10_000;
const POLL_MS = 200;

export function noSuchUpload(): Refusal {
  return new Refusal(
    'absent',
    'You have no such upload. It may have been used, been discarded or expired. Send the file again.',
  );
}

/**
 * One request at a time for each upload, across servers. A connection that dropped without a word would hold
 * its lock for minutes, so a newer request asks the holder to stop, and a dead server's lock runs out.
 */
@Injectable()
export class ResumableLocks implements Locker {
  private readonly logger = new Logger(ResumableLocks.name);

  constructor(private readonly store: WorkflowStore) {}

  newLock(id: string): Lock {
    const holder = randomUUID();
    const released = new AbortController();
    return {
      lock: async (_signal, giveWay) => {
        await this.acquire(id, holder);
        this.hold(id, holder, released.signal, giveWay).catch(() => {
          if (!released.signal.aborted) void giveWay();
        });
      },
      unlock: async () => {
        released.abort();
        // The lease ends a lock that cannot be given back.
        await this.update({ id, holder }, { holder: null, touchedAt: Date.now() }).catch((error: unknown) =>
          this.logger.warn(error),
        );
      },
    };
  }

  /** For work that is too short to be worth interrupting. */
  async during<Result>(id: string, work: () => Promise<Result>): Promise<Result> {
    const lock = this.newLock(id);
    await lock.lock(new AbortController().signal, () => undefined);
    try {
      return await work();
    } finally {
      await lock.unlock();
    }
  }

  private async acquire(id: string, holder: string): Promise<void> {
    const deadline = Date.now() + 2 * LEASE_MS;
    while (Date.now() < deadline) {
      const taken = { holder, wantedBy: null, touchedAt: Date.now() };
      if (await this.update({ id, holder: IsNull() }, taken)) return;
      if (await this.update({ id, touchedAt: LessThan(Date.now() - LEASE_MS) }, taken)) return;
      if (!(await this.update({ id }, { wantedBy: holder }))) throw noSuchUpload();
      await sleep(POLL_MS);
    }
    throw new Refusal('unavailable', 'Another request is busy with this upload. Try again in a minute.');
  }

  private async hold(id: string, holder: string, signal: AbortSignal, giveWay: () => unknown): Promise<void> {
    for (;;) {
      await sleep(POLL_MS, undefined, { signal });
      const held = await this.store.reader.findOneBy(Resumable, { id, holder });
      if (!held || held.wantedBy !== null) giveWay();
      if (held && held.touchedAt < Date.now() - LEASE_MS / 4)
        await this.update({ id, holder }, { touchedAt: Date.now() });
    }
  }

  private async update(where: FindOptionsWhere<Resumable>, change: Partial<Resumable>): Promise<boolean> {
    const { affected } = await this.store.transaction((transaction) =>
      transaction.update(Resumable, where, change),
    );
    return affected === 1;
  }
}
