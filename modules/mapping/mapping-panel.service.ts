import { Injectable, type OnModuleInit } from '@nestjs/common';
import { type NamedTrait, TraitPageService, TraitPanels } from '../preview/index.js';
import { Refusal } from '../refusal/index.js';
import { Settings } from '../settings/index.js';
import { StagingStore, type Submission, SubmissionFrame, SubmissionService } from '../submissions/index.js';
import type { Actor } from '../web/index.js';
import type { Association } from './engine/association.js';
import { findGemma } from './engine/gemma-program.js';
import { DEFAULT_MAF } from './engine/inputs.js';
import { GenotypeService } from './genotypes/genotype.service.js';
import { MappingService, type Run } from './mapping.service.js';
import { attributesOf, type MappingOptions } from './model.js';
import { ResultStore } from './result.store.js';

function rowOf({ name, chr, bp, cm, p }: Association): object {
  const place =
    bp === undefined ? (cm === undefined ? '–' : `${cm.toFixed(2)} cM`) : `${(bp / 1e6).toFixed(3)} Mb`;
  return { name, chr, place, p: p.toExponential(2), score: p > 0 ? (-Math.log10(p)).toFixed(2) : '∞' };
}

/** The part of a staged trait's page that maps it and shows the result. */
@Injectable()
export class MappingPanel implements OnModuleInit {
  constructor(
    private readonly settings: Settings,
    private readonly panels: TraitPanels,
    private readonly staged: StagingStore,
    private readonly genotypes: GenotypeService,
    private readonly mapping: MappingService,
    private readonly results: ResultStore,
    private readonly submissions: SubmissionService,
    private readonly frame: SubmissionFrame,
    private readonly traits: TraitPageService,
  ) {}

  onModuleInit(): void {
    this.panels.add({
      partial: 'mapping/panel',
      scripts: ['mapping'],
      shortcut: { id: 'mapping', label: 'Go to mapping' },
      model: async ({ actor, submission, trait }) => actor && this.model(actor, submission, trait),
    });
  }

  /** The trait's whole page, with a form that was refused as it was filled in. */
  async pageAsTyped(actor: Actor, id: number, options: MappingOptions): Promise<object> {
    const submission = await this.submissions.visibleTo(actor, id);
    const frame = await this.frame.model(actor, submission, 'explore');
    if (submission.unread) return frame;
    const { trait: name, occurrence, covariates = [], maf = DEFAULT_MAF } = options;
    const traits = covariates.filter((each) => !each.startsWith('attribute:')).join('\n');
    return {
      ...frame,
      ...(await this.traits.model(submission, frame.frame.path, { name, occurrence }, actor)),
      partial: 'preview/trait',
      typed: { covariates, traits, maf },
    };
  }

  private async model(actor: Actor, submission: Submission, trait: NamedTrait): Promise<object> {
    const { name, occurrence } = trait;
    const run = await this.mapping.latestOf(actor, submission, occurrence ? { name, occurrence } : name);
    const outcome = run?.state === 'succeeded' ? await this.results.outcome(run) : undefined;
    return {
      trait,
      action: `/submissions/${submission.id}/mappings`,
      ...(await this.form(actor, submission, run)),
      run: run && {
        ...{ state: run.state, error: run.error, stale: run.stale, revision: run.revision, jobId: run.jobId },
        genotypes: run.genotypes.label,
        maf: run.model.maf,
        covariates: run.model.covariates.map((covariate) => covariate.name),
        files: `/api/v1/submissions/${submission.id}/mappings/${run.id}`,
        hasLog: this.results.has(run, 'results.log.txt'),
      },
      outcome: outcome && { ...outcome, top: outcome.top.map(rowOf), peaks: outcome.peaks.map(rowOf) },
    };
  }

  /** The form, filled in as for the last run, or else why there can be none. */
  private async form(
    actor: Actor,
    submission: Submission,
    last: Run | undefined,
  ): Promise<{ form?: object; obstacle?: string }> {
    const { covariates = [], maf = DEFAULT_MAF } = last?.model ?? {};
    const chosen = (kind: string): string[] =>
      covariates.filter((each) => each.kind === kind).map(({ name }) => name);
    try {
      await findGemma(this.settings.env.GREENROOM_GEMMA);
      return await this.staged.read(submission, async (staging) => {
        const attributes = attributesOf(staging);
        const form = {
          maf,
          genotypes: (await this.genotypes.resolve(actor, submission, staging)).label,
          attributes: attributes.map((name) => ({ name, checked: chosen('attribute').includes(name) })),
          traits: chosen('trait')
            .map((name) => (attributes.includes(name) ? `trait:${name}` : name))
            .join('\n'),
        };
        return { form };
      });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { obstacle: error.message };
    }
  }
}
