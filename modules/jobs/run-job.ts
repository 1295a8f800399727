import { writeSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { Worker } from 'node:worker_threads';
import { type INestApplicationContext, Logger } from '@nestjs/common';
import { Refusal } from '../refusal/index.js';
import { withLogFields } from '../web/index.js';
import { isHeldBy, type JobAttempt, logFieldsOf } from './job.entity.js';
import { JobRepository } from './job.repository.js';
import { type JobMessage, REPORT_FD } from './job-channel.js';
import type { RunningJob } from './job-handler.js';
import { JobHandlerRegistry } from './job-handler.registry.js';
import { DATABASE_LOST, type Outcome, outcomeOfError } from './job-outcome.js';

const PROGRESS_INTERVAL_MS = 100;
const PROGRESS_STEP = 0.005;
/** A process that has grown past this gives its memory back by ending. */
const MOST_BYTES_TO_STAY = 250e6;

/** A blocking write needs no turn of the event loop, unlike `process.send`. */
function send(message: JobMessage): void {
  const bytes = Buffer.from(`${JSON.stringify(message)}\n`);
  for (let sent = 0; sent < bytes.length;) sent += writeSync(REPORT_FD, bytes, sent);
}

/** To the job's own log, and to the process's. */
function log(line: string): void {
  send({ type: 'log', line });
  Logger.log(line, 'Job');
}

/** A new activity is always sent, since a long silence may follow it. A new count within one can wait. */
function progressReporter(): RunningJob['progress'] {
  const wording = (text: string | null): string | undefined => text?.replace(/[\d,.]+/g, '');
  let activity: string | null = null;
  let sent = { progress: 0, at: -Infinity };
  return (fraction, doing) => {
    const isNew = doing !== undefined && doing !== activity && wording(doing) !== wording(activity);
    activity = doing ?? activity;
    const progress = Number.isNaN(fraction) ? sent.progress : Math.min(1, Math.max(0, fraction));
    const at = performance.now();
    if (
      isNew ||
      at - sent.at >= PROGRESS_INTERVAL_MS ||
      Math.abs(progress - sent.progress) >= PROGRESS_STEP
    ) {
      sent = { progress, at };
      send({ type: 'progress', progress, activity: activity?.slice(0, 500) ?? null });
    }
  };
}

async function runHandler(context: INestApplicationContext, held: JobAttempt): Promise<Outcome> {
  const job = await context.get(JobRepository).find(held.id);
  if (!job || !isHeldBy(job, held)) return { kind: 'stopped' };
  const handler = context.get(JobHandlerRegistry).find(job.name);
  if (!handler) throw new Refusal('gone', `This version of Greenroom cannot run the job ${job.name}.`);
  const running = { ...held, progress: progressReporter(), log };
  await withLogFields(logFieldsOf(job), () => handler.run(job.payload, running));
  return { kind: 'succeeded' };
}

function outcomeOfFailedStart(error: unknown): Outcome {
  return error instanceof Refusal && error.reason === 'unavailable'
    ? { kind: 'interrupted', error: DATABASE_LOST, detail: error.message }
    : outcomeOfError(error);
}

/**
 * The whole life of a job's process: it runs each attempt that a line of standard input names, until one does
 * not succeed. It exits without closing anything, which handlers must survive anyway.
 */
export async function runJobs(openContext: () => Promise<INestApplicationContext>): Promise<void> {
  const finish = (outcome: Outcome): never => {
    send({ type: 'outcome', outcome });
    process.exit(0);
  };
  process.on('uncaughtException', (error) => finish(outcomeOfError(error)));
  // A service manager may signal every process at once. When this one stops is for the supervisor to say.
  process.on('SIGTERM', () => undefined);
  new Worker(new URL('./lifeline.thread.js', import.meta.url), { env: {}, execArgv: [] }).unref();

  const context = await openContext().catch((error: unknown) => finish(outcomeOfFailedStart(error)));
  for await (const line of createInterface(process.stdin)) {
    const outcome = await runHandler(context, JSON.parse(line) as JobAttempt).catch(outcomeOfError);
    if (outcome.kind !== 'succeeded' || process.memoryUsage.rss() > MOST_BYTES_TO_STAY) finish(outcome);
    send({ type: 'outcome', outcome, staying: true });
  }
  process.exit(0);
}
