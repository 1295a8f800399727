// This runs ahead of the built program, and so in job processes too. It adds a job that does as it is told.
import { spawn } from 'node:child_process';
import { appendFileSync, existsSync } from 'node:fs';
import { Body, Controller, Inject, Module, Post } from '@nestjs/common';
import { type Actor, Allow, CurrentActor } from '../../modules/accounts/index.js';
import { type FeatureModule, WorkflowStore } from '../../modules/database/index.js';
import {
  HandlesJob,
  type JobFailure,
  type JobHandler,
  type JobRequest,
  JobService,
  type RunningJob,
} from '../../modules/jobs/index.js';
import { Refusal } from '../../modules/refusal/index.js';
import { FEATURES } from '../../src/features.js';

export interface Probe {
  /** A file that gets a line of JSON for everything that happens. */
  trace: string;
  /** Stays in synchronous code until `<trace>.go` exists. */
  blocks?: boolean;
  startsProgram?: boolean;
  fault?: 'refusal' | 'bug' | 'full-disk' | 'memory' | 'death' | 'one-disconnection';
  recovery?: 'finds-it-done' | 'throws-until-released';
}

declare module '../../modules/jobs/index.js' {
  interface JobPayloads {
    probe: Probe;
  }
}

function note({ trace }: Probe, event: string, facts: object = {}) {
  appendFileSync(trace, `${JSON.stringify({ event, pid: process.pid, ...facts })}\n`);
}

function commit(fault: Probe['fault'], attempt: number) {
  if (fault === 'refusal') throw new Refusal('conflict', 'The file <b>pheno.csv</b> is gone.');
  if (fault === 'bug') throw new TypeError('a slip in the handler');
  if (fault === 'full-disk') appendFileSync('/dev/full', 'x');
  if (fault === 'death') process.kill(process.pid, 'SIGKILL');
  if (fault === 'one-disconnection' && attempt === 1) {
    throw Object.assign(new Error('Connection lost'), { code: 'PROTOCOL_CONNECTION_LOST' });
  }
  const hoard = [];
  while (fault === 'memory') hoard.push(new Array(1e6).fill(0.5));
}

@HandlesJob('probe')
class ProbeHandler implements JobHandler<Probe> {
  constructor(
    @Inject(WorkflowStore) private readonly store: WorkflowStore,
    @Inject(JobService) private readonly jobs: JobService,
  ) {
    jobs.shareWith((actor, job) => Promise.resolve(actor.role === 'curator' && job.title === 'Shared'));
  }

  async run(probe: Probe, job: RunningJob) {
    const program = probe.startsProgram ? spawn('sleep', ['600']).pid : undefined;
    note(probe, 'run', { program });
    job.log('Opened the file');
    job.progress(0.1, 'Warming up');
    job.progress(0.5, 'Counting mice');
    const nothing = new Int32Array(new SharedArrayBuffer(4));
    while (probe.blocks && !existsSync(`${probe.trace}.go`)) Atomics.wait(nothing, 0, 0, 20);
    commit(probe.fault, job.attempt);
    const holds = await this.store.transaction((transaction) => this.jobs.holds(transaction, job));
    note(probe, holds ? 'done' : 'fenced');
  }

  recover(probe: Probe, { state }: JobFailure) {
    note(probe, `recover ${state}`);
    if (probe.recovery === 'throws-until-released' && !existsSync(`${probe.trace}.go`))
      throw new Error('not yet');
    return Promise.resolve(probe.recovery === 'finds-it-done' ? ('succeeded' as const) : undefined);
  }
}

@Controller('api/v1/probes')
@Allow('signed-in')
class ProbeController {
  constructor(
    @Inject(WorkflowStore) private readonly store: WorkflowStore,
    @Inject(JobService) private readonly jobs: JobService,
  ) {}

  @Post()
  start(@CurrentActor() actor: Actor, @Body() body: JobRequest<'probe'> & { rollsBack?: boolean }) {
    return this.store.transaction(async (transaction) => {
      const job = await this.jobs.enqueue(transaction, { ...body, ownerId: actor.id });
      if (body.rollsBack) throw new Refusal('conflict', 'Rolled back.', job);
      return job;
    });
  }
}

@Module({ controllers: [ProbeController], providers: [ProbeHandler] })
class ProbeModule {}

(FEATURES as FeatureModule[]).push({ module: ProbeModule });
