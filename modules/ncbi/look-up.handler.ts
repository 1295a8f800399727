import { Injectable } from '@nestjs/common';
import { WorkflowStore } from '../database/index.js';
import { HandlesJob, type JobHandler, JobService, type RunningJob } from '../jobs/index.js';
import { Refusal } from '../refusal/index.js';
import type { Actor } from '../web/index.js';
import { quoted } from '../words/index.js';
import { NcbiService } from './ncbi.service.js';
import { type NcbiRecords, type SourceName, SOURCES } from './sources/sources.js';

export interface LookUp {
  source: SourceName;
  term: string;
}

export interface LookUpAnswer {
  /** Null if NCBI does not know the term. */
  record?: NcbiRecords[SourceName] | null;
  job?: { id: number };
}

declare module '../jobs/job-handler.js' {
  interface JobPayloads {
    'ncbi-look-up': LookUp;
  }
}

export const SWITCHED_OFF =
  'NCBI look-ups are switched off. Type the details yourself, or ask an admin to set GREENROOM_NCBI_EMAIL.';

/** One look-up that a person is waiting for. The job's only effect is to fill the cache. */
@Injectable()
@HandlesJob('ncbi-look-up')
export class LookUpHandler implements JobHandler<LookUp> {
  readonly mostlyWaits = true;

  constructor(
    private readonly ncbi: NcbiService,
    private readonly store: WorkflowStore,
    private readonly jobs: JobService,
  ) {}

  async answerOrStart(actor: Actor, { source, term: text }: LookUp): Promise<LookUpAnswer> {
    if (!this.ncbi.isOn) throw new Refusal('conflict', SWITCHED_OFF);
    const term = SOURCES[source].termOf(text);
    if (term === undefined)
      throw new Refusal('malformed', `${quoted(text)} is not ${SOURCES[source].takes}.`);
    const record = (await this.ncbi.cached(source, [term])).get(term);
    if (record !== undefined) return { record };
    const job = await this.store.transaction((transaction) =>
      this.jobs.enqueue(transaction, {
        name: 'ncbi-look-up',
        payload: { source, term },
        title: `Looking up ${quoted(text)} at NCBI`,
        ownerId: actor.id,
        nextUrl: '/catalog',
      }),
    );
    return { job };
  }

  async run({ source, term }: LookUp, job: RunningJob): Promise<void> {
    job.progress(0, 'Asking NCBI');
    for await (const answers of this.ncbi.lookUp(source, [term]))
      job.log(answers.get(term) ? 'NCBI knows it.' : 'NCBI does not know it.');
  }
}
