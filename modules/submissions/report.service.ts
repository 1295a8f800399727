import { Injectable } from '@nestjs/common';
import type { Actor } from '../accounts/index.js';
import { buildReport, type ExamplePage, listExamples, type Report } from '../checks/index.js';
import { FreshnessService } from './freshness.service.js';
import { StagingStore } from './staging.store.js';
import type { Submission } from './submission.entity.js';
import { SubmissionService } from './submission.service.js';

export interface SubmissionReport extends Report {
  /** The revision that the report describes, and that its suggestions are for. */
  revision: number;
  /** The catalog has changed since the checks ran. `POST …/recheck` runs them again. */
  stale: boolean;
}

@Injectable()
export class ReportService {
  constructor(
    private readonly finder: SubmissionService,
    private readonly freshness: FreshnessService,
    private readonly staged: StagingStore,
  ) {}

  /** The submission, checked against the catalog as it is now if that is quick. */
  async freshFor(actor: Actor, id: number): Promise<Submission> {
    return this.freshness.refreshIfQuick(await this.finder.visibleTo(actor, id));
  }

  async reportOn(submission: Submission): Promise<SubmissionReport> {
    const stale = await this.freshness.isStale(submission);
    return this.staged.read(submission, (staging) => ({
      revision: staging.meta.get('revision') ?? submission.revision,
      stale,
      ...buildReport(staging),
    }));
  }

  examples(submission: Submission, rule: string, limit: number, after?: string): Promise<ExamplePage> {
    return this.staged.read(submission, (staging) => listExamples(staging, rule, limit, after));
  }
}
