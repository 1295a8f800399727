// This runs ahead of the built program, and so in job processes too.
// It holds a process still at the moment that a test has named, for the test to do it harm.
import { appendFileSync, existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { MysqlQueryRunner } from 'typeorm/driver/mysql/MysqlQueryRunner.js';
import { CatalogWrite } from '../../modules/catalog/index.js';
import type { RunningJob } from '../../modules/jobs/index.js';
import { Ledger } from '../../modules/promotion/ledger.js';
import { PromoteHandler } from '../../modules/promotion/promote.handler.js';
import { PromotionService } from '../../modules/promotion/promotion.service.js';
import { RetractHandler } from '../../modules/promotion/retraction/retract.handler.js';
import { RetractionService } from '../../modules/promotion/retraction/retraction.service.js';
import { LockedSubmission } from '../../modules/submissions/index.js';
import { StageHandler } from '../../modules/submissions/stage.handler.js';

/** A number is a step of a job: so many statements that write to SQLite or go to MariaDB. 0 is its start. */
export type Moment =
  number | 'before-species-lock' | 'before-read-back' | 'after-main-commit' | 'before-row-update';

interface Trap {
  name: string;
  moment: Moment;
}

export interface Note {
  event: 'sprung' | 'ended';
  trap?: string;
  pid: number;
  parent: number;
  job?: number;
  attempt?: number;
  steps: number;
}

const folder = process.env.FAULT_FOLDER!;
const ARMED = join(folder, 'armed');
let running: { job: RunningJob; steps: number; trap?: Trap } | undefined;

function note(event: Note['event'], trap?: string) {
  const { job, steps = 0 } = running ?? {};
  const line = { event, trap, pid: process.pid, parent: process.ppid, job: job?.id, attempt: job?.attempt };
  appendFileSync(join(folder, 'notes'), `${JSON.stringify({ ...line, steps })}\n`);
}

function armed() {
  try {
    return JSON.parse(readFileSync(ARMED, 'utf8')) as Trap;
  } catch {
    return undefined;
  }
}

function reach(moment: Moment, trap = armed()) {
  if (trap?.moment !== moment) return;
  try {
    renameSync(ARMED, join(folder, trap.name));
  } catch {
    // Another process sprang it.
    return;
  }
  note('sprung', trap.name);
  const nothing = new Int32Array(new SharedArrayBuffer(4));
  while (existsSync(join(folder, trap.name))) Atomics.wait(nothing, 0, 0, 20);
}

function around(owner: any, method: string, wrapper: (proceed: () => any, ...args: any[]) => unknown) {
  const original = owner[method];
  owner[method] = function (...args: unknown[]) {
    return wrapper(() => original.apply(this, args), ...args);
  };
}

function before(owner: object, method: string, action: () => void) {
  around(owner, method, (proceed) => {
    action();
    return proceed();
  });
}

function step() {
  if (!running) return;
  running.steps++;
  if (running.trap) reach(running.steps, running.trap);
}

before(Object.getPrototypeOf(new Database(':memory:').prepare('SELECT 1')), 'run', step);
before(MysqlQueryRunner.prototype, 'query', step);
before(CatalogWrite, 'open', () => reach('before-species-lock'));
before(Ledger.prototype, 'verifyValues', () => reach('before-read-back'));
before(LockedSubmission.prototype, 'update', () => reach('before-row-update'));

for (const [service, method] of [
  [PromotionService, 'promote'],
  [RetractionService, 'retract'],
] as const) {
  around(service.prototype, method, async (proceed) => {
    const result = await proceed();
    reach('after-main-commit');
    return result;
  });
}

for (const handler of [StageHandler, PromoteHandler, RetractHandler]) {
  around(handler.prototype, 'run', async (proceed, _payload, job: RunningJob) => {
    running = { job, steps: 0, trap: armed() };
    reach(0);
    try {
      await proceed();
    } finally {
      note('ended');
      running = undefined;
    }
  });
}
