import type { JobAttempt } from './job.entity.js';
import type { JobDelivery } from './job-delivery.js';

/** Delivers jobs to the process that announces them. */
export class LocalDelivery implements JobDelivery {
  private readonly waiting = new Set<number>();
  private run?: (id: number) => Promise<void>;
  private freePlaces = 0;

  announce(jobs: JobAttempt[]): void {
    for (const { id } of jobs) this.waiting.add(id);
    this.fillPlaces();
  }

  consume(run: (id: number) => Promise<void>, concurrency: number): void {
    this.run = run;
    this.freePlaces = concurrency;
    this.fillPlaces();
  }

  close(): Promise<void> {
    this.run = undefined;
    return Promise.resolve();
  }

  private fillPlaces(): void {
    for (const id of this.waiting) {
      if (!this.run || this.freePlaces === 0) return;
      this.waiting.delete(id);
      this.freePlaces--;
      void this.run(id).finally(() => {
        this.freePlaces++;
        this.fillPlaces();
      });
    }
  }
}
