import { Injectable, Logger } from '@nestjs/common';
import { MainStore, WorkflowStore } from '../../database/index.js';
import { HandlesJob, Job, type JobHandler, JobService, type RunningJob } from '../../jobs/index.js';
import { NcbiService, type SourceName, SOURCES, SWITCHED_OFF } from '../../ncbi/index.js';
import { Refusal } from '../../refusal/index.js';
import { counted } from '../../words/index.js';
import { type Gap, GAPS } from './gaps.js';

declare module '../../jobs/job-handler.js' {
  interface JobPayloads {
    'complete-catalog': object;
  }
}

const JOB = 'complete-catalog';
const SOURCE_NAMES = Object.keys(GAPS) as SourceName[];

/** Fills in from NCBI what the catalog's records lack. Each job tries them all, so it makes up for any that failed. */
@Injectable()
@HandlesJob(JOB)
export class CatalogCompletion implements JobHandler<object> {
  readonly mostlyWaits = true;
  private readonly logger = new Logger(CatalogCompletion.name);

  constructor(
    private readonly main: MainStore,
    private readonly workflow: WorkflowStore,
    private readonly ncbi: NcbiService,
    private readonly jobs: JobService,
  ) {}

  /** How many records a job would ask about. None while look-ups are off. */
  async countGaps(): Promise<number> {
    if (!this.ncbi.isOn) return 0;
    let count = 0;
    for (const source of SOURCE_NAMES) count += (await GAPS[source](this.main.reader)).length;
    return count;
  }

  /** Starts a job if one is needed. It follows a change that has been made, so it never throws. */
  async offer(ownerId: number): Promise<void> {
    try {
      if ((await this.countGaps()) === 0) return;
      if (!(await this.workflow.reader.existsBy(Job, { name: JOB, state: 'queued' })))
        await this.start(ownerId);
    } catch (error) {
      this.logger.error(error);
    }
  }

  async start(ownerId: number): Promise<{ id: number }> {
    if (!this.ncbi.isOn) throw new Refusal('conflict', SWITCHED_OFF);
    const wording = {
      title: 'Filling in the catalog from NCBI',
      advice: 'What was filled in so far is kept.',
    };
    return this.workflow.transaction((transaction) =>
      this.jobs.enqueue(transaction, { name: JOB, payload: {}, ownerId, nextUrl: '/catalog', ...wording }),
    );
  }

  async run(_payload: object, job: RunningJob): Promise<void> {
    for (const [at, source] of SOURCE_NAMES.entries()) {
      job.progress(at / SOURCE_NAMES.length, 'Asking NCBI');
      await this.complete(source, await GAPS[source](this.main.reader), job);
    }
  }

  private async complete<Name extends SourceName>(
    source: Name,
    gaps: Gap<Name>[],
    job: RunningJob,
  ): Promise<void> {
    const byTerm = new Map<string, Gap<Name>[]>();
    for (const gap of gaps) {
      const term = SOURCES[source].termOf(gap.text);
      if (term !== undefined) byTerm.set(term, [...(byTerm.get(term) ?? []), gap]);
    }
    for await (const answers of this.ncbi.lookUp(source, [...byTerm.keys()])) {
      const unknown = [...answers].filter(([, found]) => found === null).map(([term]) => term);
      if (unknown.length > 0)
        job.log(`NCBI does not know ${counted(unknown.length, 'term')}: ${unknown.join(', ')}.`);
      for (const [term, found] of answers) {
        if (found === null) continue;
        for (const gap of byTerm.get(term) ?? [])
          await this.main.transaction((transaction) => gap.fill(transaction, found));
      }
    }
  }
}
