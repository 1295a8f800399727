import { Injectable } from '@nestjs/common';
import { CatalogViewService } from '../../catalog/index.js';
import { PROMOTED_PARTS } from '../../formats/index.js';
import { Pace } from '../../pace/index.js';
import { RevisionCache } from '../../staging/index.js';
import { StagingStore, type Submission } from '../../submissions/index.js';
import type { Actor } from '../../web/index.js';
import { type Overlap, OverlapSearch } from './overlap.js';
import { PromotedTraits } from './promoted-traits.service.js';

/** The review page does not wait for it. The largest populations need this long on a busy server. */
const ALLOWED_MS = 30_000;
const RESULTS_KEPT = 8;

@Injectable()
export class OverlapService {
  private readonly cache = new RevisionCache(RESULTS_KEPT);

  constructor(
    private readonly staged: StagingStore,
    private readonly promoted: PromotedTraits,
    private readonly catalog: CatalogViewService,
  ) {}

  /** The promoted traits, of those that the actor may see, that repeat the submission's or correlate almost perfectly. */
  async find(submission: Submission, actor: Actor | undefined, abandoned: AbortSignal): Promise<Overlap> {
    const { target } = submission;
    if (!PROMOTED_PARTS[target.kind].includes('traits')) return { matches: [], cutShort: false };
    // Every promotion and retraction in the species changes the stamp.
    const question = [await this.catalog.stamp(target), actor?.id, actor?.role];
    return this.staged.read(submission, (staging) =>
      this.cache.of(staging, question, async () => {
        const search = new OverlapSearch(staging, submission.id, new Pace(ALLOWED_MS, abandoned));
        if (target.kind === 'expression') {
          for (const name of await this.promoted.expressionNames(actor, target)) {
            await search.namesakes(await this.promoted.expression(actor, target, name));
          }
        } else {
          const phenotypes = await this.promoted.phenotypes(actor, target);
          if (phenotypes) await search.everyPair(phenotypes);
        }
        return search.result();
      }),
    );
  }
}
