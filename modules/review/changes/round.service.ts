import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { WorkflowStore } from '../../database/index.js';
import { FixLog } from '../../fixes/index.js';
import { HandlesJob, type JobHandler, JobService } from '../../jobs/index.js';
import { type AuditEvent, AuditLog, StagingStore, Submission } from '../../submissions/index.js';
import { moveDurably } from '../../uploads/index.js';
import { quoted } from '../../words/index.js';
import { compareDigests, writeDigests } from './digests.js';
import { type Outline, outlineOf } from './outline.js';
import { Round } from './round.entity.js';

type RoundKey = Pick<Round, 'submissionId' | 'round'>;

declare module '../../jobs/job-handler.js' {
  interface JobPayloads {
    'compare-rounds': RoundKey;
  }
}

/** In cells, of which a feature's name and fields cost as much as 50. */
const MOST_WORK_IN_A_REQUEST = 200_000;

function workOf({ counts: { traits, markers, samples } }: Outline): number {
  return (traits + markers + 1) * (samples + 50);
}

/** Keeps what each round was, since the staging file holds only the present. */
@Injectable()
@HandlesJob('compare-rounds')
export class RoundService implements OnModuleInit, JobHandler<RoundKey> {
  constructor(
    private readonly store: WorkflowStore,
    private readonly audit: AuditLog,
    private readonly staged: StagingStore,
    private readonly jobs: JobService,
  ) {}

  onModuleInit(): void {
    this.audit.subscribe(async (event, submission, transaction) => {
      if (event.type === 'submit') await this.keep(event, submission, transaction);
    });
  }

  async run(key: RoundKey): Promise<void> {
    const submission = await this.store.reader.findOneByOrFail(Submission, { id: key.submissionId });
    const comparisons = await this.compare(submission, await this.store.reader.findOneByOrFail(Round, key));
    await this.store.transaction((transaction) =>
      transaction.update(Round, key, { jobId: null, ...(comparisons && { comparisons }) }),
    );
  }

  async recover(key: RoundKey): Promise<undefined> {
    await this.store.transaction((transaction) => transaction.update(Round, key, { jobId: null }));
  }

  private async keep(event: AuditEvent, submission: Submission, transaction: EntityManager): Promise<void> {
    const { id: submissionId, round, revision, title, ownerId } = submission;
    const steps = await this.staged.read(submission, (staging) => new FixLog(staging).steps());
    const applied = steps.filter(({ state }) => state === 'applied').map(({ id }) => id);
    const outline = outlineOf(submission, applied);
    const kept = transaction.create(Round, { submissionId, round, revision, at: event.at, outline });
    const earlier = await transaction.find(Round, {
      select: { round: true, outline: true },
      where: { submissionId },
    });
    if ([kept, ...earlier].reduce((sum, each) => sum + workOf(each.outline), 0) <= MOST_WORK_IN_A_REQUEST) {
      kept.comparisons = await this.compare(submission, kept);
    } else {
      const job = await this.jobs.enqueue(transaction, {
        name: 'compare-rounds',
        payload: { submissionId, round },
        title: `Preparing ${quoted(title)} for review`,
        ownerId,
        submissionId,
        nextUrl: `/submissions/${submissionId}`,
        advice: 'The review can go ahead, without a list of the traits that changed between rounds.',
        cancellable: false,
      });
      kept.jobId = job.id;
    }
    await transaction.insert(Round, kept);
  }

  /** Null if the data has moved on before a job came to it. */
  private async compare(submission: Submission, { round, revision }: Round): Promise<Round['comparisons']> {
    // In a folder of their own, which a backup takes with the staging file.
    const pathOf = (number: number): string =>
      join(this.staged.folderOf(submission), 'rounds', `${number}.sqlite`);
    const isKept = await this.staged.withScratch(`digests-${randomUUID()}`, (folder) =>
      this.staged.read(submission, async (staging) => {
        if (staging.meta.get('revision') !== revision) return false;
        const draft = join(folder, 'digests.sqlite');
        writeDigests(staging, draft);
        await moveDurably(draft, pathOf(round));
        return true;
      }),
    );
    if (!isKept) return null;
    const comparisons: Round['comparisons'] = {};
    for (let earlier = 1; earlier < round; earlier++) {
      if (existsSync(pathOf(earlier))) comparisons[earlier] = compareDigests(pathOf(earlier), pathOf(round));
    }
    return comparisons;
  }
}
