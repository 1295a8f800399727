import { Injectable } from '@nestjs/common';
import { LessThan } from 'typeorm';
import { getEnabledUser, toActor } from '../accounts/index.js';
import { WorkflowStore } from '../database/index.js';
import {
  HandlesJob,
  hasEnded,
  type JobFailure,
  type JobHandler,
  type JobPayloads,
  JobService,
  type RunningJob,
} from '../jobs/index.js';
import { Refusal } from '../refusal/index.js';
import { Settings } from '../settings/index.js';
import { describeReference } from '../staging/index.js';
import { StagingStore, SubmissionService } from '../submissions/index.js';
import { quoted } from '../words/index.js';
import { findGemma, GemmaFailure } from './engine/gemma-program.js';
import { type ScanInputs, writeInputs } from './engine/inputs.js';
import { KinshipCache } from './engine/kinship-cache.js';
import { scanGenome } from './engine/scan.js';
import { GenotypeService } from './genotypes/genotype.service.js';
import { MappingRun } from './mapping-run.entity.js';
import { phenotypesOf } from './model.js';
import { outcomeOf } from './outcome.js';
import { ResultStore } from './result.store.js';

declare module '../jobs/job-handler.js' {
  interface JobPayloads {
    /** The run is the one that names the job. */
    map: { actorId: number };
  }
}

/** It only reads the submission, so edits go on meanwhile. Every attempt writes the same files. */
@Injectable()
@HandlesJob('map')
export class MapHandler implements JobHandler<JobPayloads['map']> {
  readonly background = true;

  constructor(
    private readonly settings: Settings,
    private readonly store: WorkflowStore,
    private readonly submissions: SubmissionService,
    private readonly staged: StagingStore,
    private readonly genotypes: GenotypeService,
    private readonly results: ResultStore,
    private readonly jobs: JobService,
  ) {}

  async run({ actorId }: JobPayloads['map'], job: RunningJob): Promise<void> {
    const run = await this.store.reader.findOneBy(MappingRun, { jobId: job.id });
    if (!run) throw new Refusal('gone', 'The submission has been deleted.');
    await this.staged.withScratch(`job-${job.id}/${job.attempt}`, async (scratch) => {
      try {
        await this.map(run, await this.prepare(run, actorId, scratch, job), job);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        const output = error instanceof GemmaFailure ? error.output : '';
        if (output) job.log(output);
        await this.results.put(run, 'results.log.txt', [heading(run, [error.message]), output], scratch);
        throw error;
      }
    });
    await this.staged.removeScratch(`job-${job.id}`);
    await this.removeEarlier(run);
  }

  async recover(_payload: JobPayloads['map'], { id }: JobFailure): Promise<undefined> {
    await this.staged.removeScratch(`job-${id}`);
  }

  private async prepare(
    run: MappingRun,
    actorId: number,
    scratch: string,
    job: RunningJob,
  ): Promise<ScanInputs> {
    job.progress(0, 'Reading the genotypes');
    const actor = toActor(await getEnabledUser(this.store.reader, actorId));
    const submission = await this.submissions.visibleTo(actor, run.submissionId);
    return this.staged.read(submission, (staging) => {
      // Only the latest revision's data is kept, and results must not pass for another's.
      if (Math.max(submission.revision, staging.meta.get('revision') ?? 0) !== run.revision) {
        throw new Refusal(
          'conflict',
          'The submission changed before this mapping began. Map the trait again.',
        );
      }
      const phenotypes = phenotypesOf(staging, run.model);
      return this.genotypes.read(actor, run.genotypes, { staging, scratch }, (genotypes) =>
        writeInputs(scratch, phenotypes, genotypes, run.model.maf),
      );
    });
  }

  private async map(run: MappingRun, inputs: ScanInputs, job: RunningJob): Promise<void> {
    const { env } = this.settings;
    const scan = await scanGenome(inputs, {
      program: await findGemma(env.GREENROOM_GEMMA),
      cache: new KinshipCache(this.settings.dataPath('cache', 'kinship'), env.GREENROOM_KINSHIP_CACHE_BYTES),
      seconds: env.GREENROOM_GEMMA_SECONDS,
      progress: (fraction, activity) => job.progress(0.1 + 0.9 * fraction, activity),
    });
    const outcome = outcomeOf(inputs, scan);
    const summary = heading(run, [
      `Samples mapped = ${outcome.samples}`,
      `Markers tested = ${outcome.markers}`,
      `Chromosomes whose kinship was cached = ${scan.cached} of ${inputs.chromosomes.length}`,
      ...outcome.leftOut.flatMap(({ message, samples }) => [message, `  ${samples.join(', ')}`]),
      ...scan.notes,
    ]);
    job.log(summary);
    await this.results.put(run, 'results.assoc.txt', scan.table, inputs.folder);
    await this.results.put(run, 'results.log.txt', [summary, ...scan.logs], inputs.folder);
    await this.results.put(run, 'outcome.json', [JSON.stringify(outcome)], inputs.folder);
  }

  /** Finished runs of the same model that this one has made pointless. */
  private async removeEarlier({
    id,
    submissionId,
    traitKey,
    modelKey,
    revision,
    genotypes,
  }: MappingRun): Promise<void> {
    for (const earlier of await this.store.reader.findBy(MappingRun, {
      id: LessThan(id),
      submissionId,
      traitKey,
      modelKey,
    })) {
      const job = await this.jobs.get(earlier.jobId);
      const isReplaced = earlier.revision < revision || earlier.genotypes.stamp === genotypes.stamp;
      if (!isReplaced || (job && !hasEnded(job))) continue;
      await this.store.transaction((transaction) => transaction.delete(MappingRun, { id: earlier.id }));
      await this.results.remove(earlier);
    }
  }
}

/** In the style of GEMMA's own log, which follows it. */
function heading({ submissionId, revision, model, genotypes }: MappingRun, facts: string[]): string {
  const lines = [
    `Greenroom submission ${submissionId}, revision ${revision}`,
    `Trait = ${describeReference(model.trait)}`,
    `Covariates = ${model.covariates.map(({ name }) => quoted(name)).join(', ') || 'none'}`,
    `Minor-allele cut-off = ${model.maf}`,
    `Genotypes = ${genotypes.label}`,
    ...facts,
    '',
  ];
  return lines.map((line) => `## ${line.replace(/\p{Cc}/gu, ' ')}\n`).join('');
}
