import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import type { Submission } from '../../submissions/index.js';

/** Gives people's ids. It runs inside a transaction, and should read through that. */
export type WatcherSource = (submission: Submission, transaction: EntityManager) => Promise<number[]>;

/** Who hears of all that happens to a submission: its owner, and those whom later modules add. They read its comments. */
@Injectable()
export class Watchers {
  private readonly sources: WatcherSource[] = [];

  add(source: WatcherSource): void {
    this.sources.push(source);
  }

  async of(submission: Submission, transaction: EntityManager): Promise<number[]> {
    const ids = [submission.ownerId];
    for (const source of this.sources) ids.push(...(await source(submission, transaction)));
    return ids;
  }
}
