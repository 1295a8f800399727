import { createHash } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { Response } from 'express';
import type { EntityManager, FindOptionsWhere } from 'typeorm';
import { WorkflowStore } from '../database/index.js';
import { Job, JobService, type JobState } from '../jobs/index.js';
import { Refusal } from '../refusal/index.js';
import { Settings } from '../settings/index.js';
import { nameOf, type Reference } from '../staging/index.js';
import {
  StagingStore,
  type Submission,
  SubmissionRepository,
  SubmissionService,
} from '../submissions/index.js';
import { type Actor, sendDownload } from '../web/index.js';
import { quoted } from '../words/index.js';
import { findGemma } from './engine/gemma-program.js';
import { GenotypeService, type GenotypeSource } from './genotypes/genotype.service.js';
import { MappingRun } from './mapping-run.entity.js';
import { type MappingOptions, type Model, modelOf } from './model.js';
import { RESULT_FILES, ResultStore } from './result.store.js';

/** A run as it stands for one person. */
export interface Run extends MappingRun {
  state: JobState;
  error?: string;
  /** The submission or the genotypes have changed since. */
  stale: boolean;
}

function keyOf(value: Model | Reference): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}

export function mappingPanelPath(submissionId: number, trait: Reference): string {
  const query = new URLSearchParams({ name: nameOf(trait) });
  if (typeof trait !== 'string') query.set('occurrence', String(trait.occurrence));
  return `/submissions/${submissionId}/trait?${query.toString()}#mapping`;
}

/** Starts and finds runs. A caller that passes a submission has settled that the actor may see it. */
@Injectable()
export class MappingService implements OnModuleInit {
  constructor(
    private readonly settings: Settings,
    private readonly store: WorkflowStore,
    private readonly submissions: SubmissionService,
    private readonly rows: SubmissionRepository,
    private readonly staged: StagingStore,
    private readonly genotypes: GenotypeService,
    private readonly results: ResultStore,
    private readonly jobs: JobService,
  ) {}

  onModuleInit(): void {
    this.jobs.shareWith(async (actor, { name, id: jobId }) => {
      const run = name === 'map' && (await this.store.reader.findOneBy(MappingRun, { jobId }));
      return run
        ? (await this.get(actor, run.submissionId, run.id).catch(unlessRefused)) !== undefined
        : false;
    });
  }

  /** The run for this revision and these options, which it starts unless there is one. `retry` replaces one that failed. */
  async start(
    actor: Actor,
    submission: Submission,
    options: MappingOptions,
    { retry = true } = {},
  ): Promise<Run> {
    if (submission.unread && submission.stagingFile !== null) {
      throw new Refusal(
        'conflict',
        'The submission’s latest files have not been read. Map it once they have.',
      );
    }
    const { model, genotypes } = await this.staged.read(submission, async (staging) => ({
      model: modelOf(staging, options),
      genotypes: await this.genotypes.resolve(actor, submission, staging),
    }));
    const key = {
      submissionId: submission.id,
      revision: submission.revision,
      traitKey: keyOf(model.trait),
      modelKey: keyOf(model),
    };
    const existing = async (database: EntityManager): Promise<Run | undefined> => {
      const row = (await this.rowsWhere(key, database)).find(
        (each) => each.genotypes.stamp === genotypes.stamp,
      );
      const run = row && (await this.withState(row, false, database));
      return retry && run?.error !== undefined ? undefined : run;
    };

    const found = await existing(this.store.reader);
    if (found) return found;
    await findGemma(this.settings.env.GREENROOM_GEMMA);
    // The lock is held only for the two inserts, so that two requests start one run.
    return this.rows.lock(submission.id, async ({ transaction }) => {
      const meanwhile = await existing(transaction);
      if (meanwhile) return meanwhile;
      const job = await this.jobs.enqueue(transaction, {
        name: 'map',
        payload: { actorId: actor.id },
        title: `Mapping ${quoted(nameOf(model.trait))}`,
        ownerId: actor.id,
        // With this, everyone who sees the submission would see the job's log.
        submissionId: genotypes.type === 'promoted' && genotypes.confidential ? undefined : submission.id,
        nextUrl: mappingPanelPath(submission.id, model.trait),
      });
      const row = transaction.create(MappingRun, {
        ...key,
        model,
        genotypes,
        jobId: job.id,
        requestedAt: Date.now(),
      });
      return this.withState(await transaction.save(row, { transaction: false }), false, transaction);
    });
  }

  /** Starts a run, and makes it the one that the trait's page shows. */
  async request(actor: Actor, submissionId: number, options: MappingOptions): Promise<Run> {
    const run = await this.start(actor, await this.submissions.visibleTo(actor, submissionId), options);
    await this.store.transaction((transaction) =>
      transaction.update(MappingRun, { id: run.id }, { requestedAt: Date.now() }),
    );
    return run;
  }

  /** The run with these options, or else a stale one. It starts nothing. */
  async find(actor: Actor, submission: Submission, options: MappingOptions): Promise<Run | undefined> {
    const model = await this.staged.read(submission, (staging) => modelOf(staging, options));
    return this.first(actor, submission, { traitKey: keyOf(model.trait), modelKey: keyOf(model) });
  }

  /** With any options. */
  latestOf(actor: Actor, submission: Submission, trait: Reference): Promise<Run | undefined> {
    return this.first(actor, submission, { traitKey: keyOf(trait) });
  }

  async get(actor: Actor, submissionId: number, id: number): Promise<Run> {
    const run = await this.first(actor, await this.submissions.visibleTo(actor, submissionId), { id });
    if (!run)
      throw new Refusal(
        'absent',
        'There is no such mapping that you can see. A later one may have replaced it.',
      );
    return run;
  }

  /** A run that failed has only its log. */
  async send(response: Response, run: Run, fileName: string): Promise<void> {
    const file = RESULT_FILES.find((each) => each === fileName);
    if (!file) throw new Refusal('absent', `A mapping’s files are ${RESULT_FILES.join(' and ')}.`);
    if (run.state !== 'succeeded' && !(run.state === 'failed' && file === 'results.log.txt')) {
      throw new Refusal(
        'conflict',
        run.error ?? `The mapping is still ${run.state}. Ask again when it has succeeded.`,
      );
    }
    response.set({ 'Greenroom-Revision': String(run.revision), 'Greenroom-Stale': String(run.stale) });
    await sendDownload(
      response,
      { fileName: file, contentType: 'text/plain; charset=utf-8' },
      this.results.read(run, file),
    );
  }

  private async first(
    actor: Actor,
    submission: Submission,
    where: FindOptionsWhere<MappingRun>,
  ): Promise<Run | undefined> {
    const rows = await this.rowsWhere({ ...where, submissionId: submission.id });
    if (rows.length === 0) return undefined;
    const now: GenotypeSource | undefined = await this.staged
      .read(submission, (staging) => this.genotypes.resolve(actor, submission, staging))
      .catch(unlessRefused);
    const isStale = (row: MappingRun): boolean =>
      row.revision !== submission.revision || row.genotypes.stamp !== now?.stamp;
    for (const row of rows.sort((a, b) => Number(isStale(a)) - Number(isStale(b)))) {
      if (await this.genotypes.isVisible(actor, row.genotypes)) return this.withState(row, isStale(row));
    }
    return undefined;
  }

  private rowsWhere(
    where: FindOptionsWhere<MappingRun>,
    database = this.store.reader,
  ): Promise<MappingRun[]> {
    return database.find(MappingRun, { where, order: { requestedAt: 'DESC', id: 'DESC' } });
  }

  private async withState(row: MappingRun, stale: boolean, database = this.store.reader): Promise<Run> {
    const job = await database.findOne(Job, {
      where: { id: row.jobId },
      select: { id: true, state: true, error: true },
    });
    // Results outlive the record of their job.
    const state = job?.state ?? (this.results.has(row, 'outcome.json') ? 'succeeded' : 'failed');
    const error =
      state === 'failed' || state === 'cancelled' ? (job?.error ?? 'The mapping did not finish.') : undefined;
    return Object.assign(row, { state, error, stale });
  }
}

function unlessRefused(error: unknown): undefined {
  if (!(error instanceof Refusal)) throw error;
  return undefined;
}
