import { Injectable } from '@nestjs/common';
import { CatalogViewService } from '../catalog/index.js';
import { catalogStamp, type Known, refreshCatalogNow, standing } from '../checks/index.js';
import { isSmall } from '../fixes/index.js';
import { StagingStore } from './staging.store.js';
import type { Submission } from './submission.entity.js';
import { SubmissionRepository } from './submission.repository.js';
import { EDITABLE_STATES } from './transitions.js';

/** With more catalog records than this to copy, checking again is a job. */
const MOST_KNOWN_IN_A_REQUEST = 20_000;

function isAtRest({ state, jobId, unread }: Submission): boolean {
  return EDITABLE_STATES.includes(state) && jobId === null && !unread;
}

/** Keeps a draft's issues in step with the catalog, which changes as curators work. The revision stays. */
@Injectable()
export class FreshnessService {
  constructor(
    private readonly catalog: CatalogViewService,
    private readonly submissions: SubmissionRepository,
    private readonly staged: StagingStore,
  ) {}

  async isStale(submission: Submission): Promise<boolean> {
    if (!isAtRest(submission)) return false;
    return (
      (await this.staged.read(submission, catalogStamp)) !== (await this.catalog.stamp(submission.target))
    );
  }

  /** A large submission is left stale until its owner asks for the job, since a job holds up their edits. */
  async refreshIfQuick(submission: Submission): Promise<Submission> {
    if (!isAtRest(submission) || !(await this.staged.read(submission, isSmall))) return submission;
    if (!(await this.isStale(submission)) && (await this.agreesWithFile(submission))) return submission;
    const view = await this.catalog.view(submission.target, submission.ownerId);
    const known: Known[] = [];
    for await (const batch of view.known) {
      if (known.push(...batch) > MOST_KNOWN_IN_A_REQUEST) return submission;
    }
    return this.submissions.lock(submission.id, async (locked) => {
      if (locked.submission.revision !== submission.revision || !isAtRest(locked.submission))
        return locked.submission;
      const checked = this.staged.write(locked.submission, (staging) => {
        refreshCatalogNow(staging, submission.target, view.facts, known);
        return standing(staging);
      });
      await locked.update(checked);
      return locked.submission;
    });
  }

  /** A refresh commits to the staging file first, so a crash can leave the row with the old counts. */
  private async agreesWithFile(submission: Submission): Promise<boolean> {
    const { errors, warnings } = await this.staged.read(submission, standing);
    return errors === submission.errors && warnings === submission.warnings;
  }
}
