import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Semaphore } from 'async-mutex';
import { Refusal } from '../../refusal/index.js';
import { StagingStore, type Submission } from '../../submissions/index.js';
import type { TaskInput, TaskName, TaskResult } from './trial-tasks.js';
import type { TrialReply, TrialRequest } from './trial-process.js';

const [MOST_RUNNING, MOST_WAITING] = [2, 8];
const LONGEST_TRIAL_MS = 5 * 60_000;

/** Runs work that grows with the data in a process of its own, on a copy that is then thrown away. */
@Injectable()
export class TrialService implements OnModuleDestroy {
  private readonly slots = new Semaphore(MOST_RUNNING);
  private readonly running = new Set<{ kill(signal: 'SIGKILL'): void }>();
  private admitted = 0;

  constructor(private readonly staged: StagingStore) {}

  onModuleDestroy(): void {
    for (const child of this.running) child.kill('SIGKILL');
  }

  /** `abandoned` says that nobody waits for the result any more. */
  async run<Name extends TaskName>(
    submission: Submission,
    task: Name,
    input: TaskInput<Name>,
    abandoned: AbortSignal,
  ): Promise<TaskResult<Name>> {
    if (this.admitted >= MOST_RUNNING + MOST_WAITING) {
      throw new Refusal('throttled', 'Many large previews are being worked out. Try again in a minute.');
    }
    this.admitted++;
    try {
      const reply = await this.slots.runExclusive(() =>
        this.staged.withScratch(`trial-${randomUUID()}`, async (folder) => {
          const source = await this.staged.read(submission, ({ connection }) => connection.db.name);
          return this.ask({ task, input, source, revision: submission.revision, folder }, abandoned);
        }),
      );
      if ('result' in reply) return reply.result as TaskResult<Name>;
      throw new Refusal(reply.refusal.reason, reply.refusal.message, reply.refusal.details);
    } finally {
      this.admitted--;
    }
  }

  private async ask(request: TrialRequest, abandoned: AbortSignal): Promise<TrialReply> {
    const stopped = new Refusal(
      'unavailable',
      'The preview was stopped before it ended. Nothing was changed. Try again, or with fewer traits.',
    );
    if (abandoned.aborted) throw stopped;
    const child = fork(new URL('trial-process.js', import.meta.url), {
      execArgv: [],
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      timeout: LONGEST_TRIAL_MS,
      killSignal: 'SIGKILL',
    });
    const stop = (): void => void child.kill('SIGKILL');
    let reply: TrialReply | undefined;
    child.once('message', (message: TrialReply) => (reply = message));
    abandoned.addEventListener('abort', stop);
    this.running.add(child);
    try {
      child.send(request);
      const [code] = (await once(child, 'close')) as [number | null];
      if (reply) return reply;
      throw code === null ? stopped : new Error(`The trial's process ended with status ${code}.`);
    } finally {
      abandoned.removeEventListener('abort', stop);
      this.running.delete(child);
    }
  }
}
