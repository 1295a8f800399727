import { Injectable } from '@nestjs/common';
import { Refusal } from '../../refusal/index.js';
import { RevisionCache, type Sample, type Staging } from '../../staging/index.js';
import { StagingStore, type Submission } from '../../submissions/index.js';
import type { Actor } from '../../web/index.js';
import { quoted } from '../../words/index.js';
import { Links, submissionBase } from '../links.js';
import type { CorrelationPageQuery, CorrelationQuery } from '../preview.dto.js';
import { bannerOf, numbersAt, samplesOn } from '../staged-axis.js';
import { findTrait, namedTrait } from '../trait/find-trait.js';
import { type Comparison, type OtherTrait, withPromoted, withSubmission } from './comparison.js';
import { type Correlations, correlationView, type Pair } from './correlation-view.js';
import { PromotedTraits } from './promoted-traits.service.js';
import { coefficients, DEFAULT_LEAST_N, rank, type Ranking } from './ranking.js';

const EXPRESSION = 'expression:';
const RESULTS_KEPT = 16;

/** Correlates a staged trait. The caller has settled who may see the submission; the actor decides which promoted traits count. */
@Injectable()
export class CorrelationService {
  private readonly cache = new RevisionCache(RESULTS_KEPT);

  constructor(
    private readonly staged: StagingStore,
    private readonly promoted: PromotedTraits,
  ) {}

  correlate(submission: Submission, query: CorrelationQuery, actor?: Actor): Promise<Correlations> {
    const links = new Links(submission, submissionBase(submission));
    return this.staged.read(submission, (staging) => this.find(staging, submission, links, query, actor));
  }

  /** The model of the partial `preview/correlate`, with `title` and `scripts`. */
  model(submission: Submission, base: string, query: CorrelationPageQuery, actor?: Actor): Promise<object> {
    const links = new Links(submission, base);
    return this.staged.read(submission, async (staging) => {
      const found = await this.find(staging, submission, links, query, actor);
      const datasets = await this.promoted.expressionNames(actor, submission.target);
      const choices = [
        { value: 'submission', label: 'The rest of this submission' },
        { value: 'phenotypes', label: `Promoted phenotypes of ${submission.target.population}` },
        ...datasets.map((name) => ({ value: EXPRESSION + name, label: `Promoted expression: ${name}` })),
      ];
      return {
        title: `Correlations of ${found.trait.name} · ${submission.title}`,
        banner: bannerOf(staging),
        choices,
        ...correlationView(found, links, query.page ?? 1),
      };
    });
  }

  private async find(
    staging: Staging,
    submission: Submission,
    links: Links,
    query: CorrelationQuery,
    actor?: Actor,
  ): Promise<Correlations> {
    const { against = 'submission', method = 'pearson', minN = DEFAULT_LEAST_N } = query;
    const feature = findTrait(staging, query);
    const { value } = staging.cells.get(feature.id);
    const samples = samplesOn(staging, 'trait').filter(({ id }) => !Number.isNaN(value.number(id)));
    const values = numbersAt(
      value,
      samples.map(({ id }) => id),
    );
    const comparison =
      against === 'submission'
        ? withSubmission(staging, links, feature, samples)
        : withPromoted(
            await (against.startsWith(EXPRESSION)
              ? this.promoted.expression(actor, submission.target, against.slice(EXPRESSION.length))
              : this.promoted.phenotypes(actor, submission.target)),
            samples,
          );
    const pair = query.with ? await pairOf(comparison, query.with, samples, values) : undefined;
    const work = (): Promise<Ranking<OtherTrait>> => rank(values, comparison.all(), { method, minN });
    // Promoted data changes apart from the revision, and is not the same for everyone.
    const { strongest, ...counts } = await (against === 'submission'
      ? this.cache.of(staging, ['correlations', links.base, feature.id, method, minN], work)
      : work());
    return {
      revision: staging.meta.get('revision') ?? submission.revision,
      trait: { ...namedTrait(staging, feature), n: values.length },
      against,
      method,
      minN,
      ...counts,
      unmatchedSamples: comparison.unmatched,
      correlations: strongest,
      pair,
    };
  }
}

async function pairOf(
  comparison: Comparison,
  key: string,
  samples: readonly Sample[],
  values: Float64Array,
): Promise<Pair> {
  const other = await comparison.find(key);
  if (!other)
    throw new Refusal(
      'absent',
      `There is no trait ${quoted(key)} to compare with. Choose one from the list of correlations.`,
    );
  const points = samples
    .map(({ id, name }, at) => ({
      sampleId: id,
      sample: name,
      x: values[at] ?? NaN,
      y: other.values[at] ?? NaN,
    }))
    .filter(({ y }) => !Number.isNaN(y));
  return { trait: other.trait, ...coefficients(values, other.values), points };
}
