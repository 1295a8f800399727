import type { JobAttempt } from './job.entity.js';
import { extendLog } from './job-changes.js';
import type { Outcome } from './job-outcome.js';
import type { JobProcess } from './job-process.js';

export interface JobNews {
  status?: { progress: number; activity: string | null };
  log: string;
}

/** The supervisor's side of one attempt. */
export class JobRun {
  readonly outcome: Promise<Outcome>;
  /** What the process has reported and the row does not have yet. */
  private news: JobNews = { log: '' };
  private ended = false;

  constructor(
    attempt: JobAttempt,
    private readonly process: JobProcess,
  ) {
    this.outcome = process
      .run(attempt, (message) => {
        if (message.type === 'log') this.news.log = extendLog(this.news.log, `${message.line}\n`);
        else this.news.status = { progress: message.progress, activity: message.activity };
      })
      .finally(() => (this.ended = true));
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

  /** Once the attempt has ended, its process may be at work on another job. */
  stop(): void {
    if (!this.ended) this.process.stop();
  }
}
