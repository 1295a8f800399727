import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import type { JobAttempt } from './job.entity.js';
import { type JobMessage, killGroup, REPORT_FD } from './job-channel.js';
import { type Outcome, outcomeOfDeath } from './job-outcome.js';

/** A job runs in the same program as the server or worker that starts it. */
const [, PROGRAM = ''] = process.argv;
/** Under a lower ceiling V8 collects garbage sooner. An operator's NODE_OPTIONS come later, and so win. */
const HEAP_LIMIT = '--max-old-space-size=768';
/** Jobs come in runs, and starting a process takes longer than most of them do. */
const LINGER_MS = 30_000;

type Listener = (message: Exclude<JobMessage, { type: 'outcome' }>) => void;

/** A child process that runs one attempt at a time, and after a success waits a little for another. */
export class JobProcess {
  private pid: number | undefined;
  private readonly orders: Writable | null;
  private current?: { listen: Listener; settle: (outcome: Outcome) => void; reported?: Outcome };
  private stopped = false;
  private lastOutput = '';
  private lingering?: NodeJS.Timeout;

  constructor(dataDir: string) {
    const child = spawn(process.execPath, [PROGRAM, 'run-job'], {
      env: {
        ...process.env,
        GREENROOM_DATA_DIR: dataDir,
        NODE_OPTIONS: `${HEAP_LIMIT} ${process.env.NODE_OPTIONS ?? ''}`,
      },
      stdio: ['pipe', 'inherit', 'pipe', 'pipe', 'pipe'],
      // Its own group also keeps Ctrl-C in the server's terminal from cutting the grace period short.
      detached: true,
      windowsHide: true,
    });
    this.pid = child.pid;
    this.orders = child.stdin;
    child.on('error', (error) => this.end(outcomeOfDeath(error.message, '')));
    if (this.pid === undefined) return;

    // An order to a process that has just died is answered by its `close`.
    child.stdin?.on('error', () => undefined);
    child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      process.stderr.write(text);
      this.lastOutput = (this.lastOutput + text).slice(-8000);
    });
    createInterface(child.stdio[REPORT_FD] as Readable).on('line', (line) => this.receive(line));
    child.on('exit', () => {
      this.kill();
      this.pid = undefined;
    });
    child.on('close', (code, signal) => {
      const death = outcomeOfDeath(signal ?? `exit code ${String(code)}`, this.lastOutput);
      this.end(this.current?.reported ?? (this.stopped ? { kind: 'stopped' } : death));
    });
  }

  get isAlive(): boolean {
    return this.pid !== undefined && !this.stopped;
  }

  get isIdle(): boolean {
    return this.isAlive && this.current === undefined;
  }

  /** Settles once the process is gone, or is idle again. */
  run({ id, attempt }: JobAttempt, listen: Listener): Promise<Outcome> {
    clearTimeout(this.lingering);
    this.lastOutput = '';
    return new Promise((settle) => {
      this.current = { listen, settle };
      this.orders?.write(`${JSON.stringify({ id, attempt })}\n`);
    });
  }

  stop(): void {
    clearTimeout(this.lingering);
    this.stopped = true;
    this.kill();
  }

  private kill(): void {
    if (this.pid !== undefined) killGroup(this.pid);
  }

  private end(outcome: Outcome): void {
    this.current?.settle(outcome);
    this.current = undefined;
  }

  private receive(line: string): void {
    let message: JobMessage;
    try {
      message = JSON.parse(line) as JobMessage;
    } catch {
      // The process was killed in the middle of a line.
      return;
    }
    if (message.type !== 'outcome') {
      this.current?.listen(message);
    } else if (message.staying) {
      this.end(message.outcome);
      this.lingering = setTimeout(() => this.stop(), LINGER_MS).unref();
    } else if (this.current) {
      this.current.reported = message.outcome;
    }
  }
}
