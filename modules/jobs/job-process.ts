import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import type { JobAttempt } from './job.entity.js';
import { type JobMessage, killGroup, REPORT_FD } from './job-channel.js';
import { extendLog } from './job-changes.js';
import { type Outcome, outcomeOfDeath } from './job-outcome.js';

const PROGRAM = fileURLToPath(new URL('../../src/main.js', import.meta.url));
/** Under a lower ceiling V8 collects garbage sooner. An operator's NODE_OPTIONS come later, and so win. */
const HEAP_LIMIT = '--max-old-space-size=768';

export interface JobNews {
  status?: { progress: number; activity: string | null };
  log: string;
}

/** The supervisor's side of the process that runs one attempt. */
export class JobProcess {
  /** Settles once the process is gone. */
  readonly outcome: Promise<Outcome>;
  /** What the process has reported and the row does not have yet. */
  private news: JobNews = { log: '' };
  private reported?: Outcome;
  private stopped = false;
  private pid?: number;

  constructor({ id, attempt }: JobAttempt, dataDir: string) {
    const child = spawn(process.execPath, [PROGRAM, 'run-job', String(id), String(attempt)], {
      env: {
        ...process.env,
        GREENROOM_DATA_DIR: dataDir,
        NODE_OPTIONS: `${HEAP_LIMIT} ${process.env.NODE_OPTIONS ?? ''}`,
      },
      stdio: ['ignore', 'inherit', 'pipe', 'pipe', 'pipe'],
      // Its own group also keeps Ctrl-C in the server's terminal from cutting the grace period short.
      detached: true,
      windowsHide: true,
    });
    this.pid = child.pid;
    this.outcome = new Promise((resolve) => {
      let lastOutput = '';
      child.on('error', (error) => resolve(outcomeOfDeath(error.message, '')));
      if (this.pid === undefined) return;

      child.stderr?.setEncoding('utf8').on('data', (text: string) => {
        process.stderr.write(text);
        lastOutput = (lastOutput + text).slice(-8000);
      });
      createInterface(child.stdio[REPORT_FD] as Readable).on('line', (line) => this.receive(line));
      child.on('exit', () => {
        this.kill();
        this.pid = undefined;
      });
      child.on('close', (code, signal) => {
        const death = outcomeOfDeath(signal ?? `exit code ${String(code)}`, lastOutput);
        resolve(this.reported ?? (this.stopped ? { kind: 'stopped' } : death));
      });
    });
  }

  get hasNews(): boolean {
    return this.news.status !== undefined || this.news.log !== '';
  }

  /** Hands the news to `write`, and keeps it for next time if that fails. */
  async flush<Result>(write: (news: JobNews) => Promise<Result>): Promise<Result> {
    const news = this.news;
    this.news = { log: '' };
    try {
      return await write(news);
    } catch (error) {
      this.news = { status: this.news.status ?? news.status, log: extendLog(news.log, this.news.log) };
      throw error;
    }
  }

  stop(): void {
    this.stopped = true;
    this.kill();
  }

  private kill(): void {
    if (this.pid !== undefined) killGroup(this.pid);
  }

  private receive(line: string): void {
    let message: JobMessage;
    try {
      message = JSON.parse(line) as JobMessage;
    } catch {
      // The process was killed in the middle of a line.
      return;
    }
    if (message.type === 'outcome') this.reported = message.outcome;
    else if (message.type === 'log') this.news.log = extendLog(this.news.log, `${message.line}\n`);
    else this.news.status = { progress: message.progress, activity: message.activity };
  }
}
