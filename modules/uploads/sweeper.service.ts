import { Injectable, Logger, type OnModuleDestroy } from '@nestjs/common';
import { ResumableService } from './resumable/resumable.service.js';
import { Scratch } from './scratch.service.js';

const INTERVAL_MS = 3_600_000;

/** Every server sweeps, so a chore must be safe beside itself and beside any request or job. */
export interface Chore {
  sweep(): Promise<void>;
}

/** Clears the data folder of what was abandoned, when a server starts and then every hour. */
@Injectable()
export class Sweeper implements OnModuleDestroy {
  private readonly logger = new Logger(Sweeper.name);
  private readonly chores: Chore[];
  private timer?: NodeJS.Timeout;
  private sweeping?: Promise<void>;

  constructor(scratch: Scratch, resumables: ResumableService) {
    this.chores = [scratch, resumables];
  }

  add(chore: Chore): void {
    this.chores.push(chore);
  }

  start(): void {
    const wake = (): void => {
      this.sweeping ??= this.sweep().finally(() => (this.sweeping = undefined));
    };
    this.timer = setInterval(wake, INTERVAL_MS);
    wake();
  }

  async onModuleDestroy(): Promise<void> {
    clearInterval(this.timer);
    await this.sweeping;
  }

  private async sweep(): Promise<void> {
    for (const chore of this.chores) await chore.sweep().catch((error: unknown) => this.logger.error(error));
  }
}
